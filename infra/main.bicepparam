// Bicep reads the azd environment itself. With a JSON parameters file, azd would paste each value into the JSON
// unescaped, and a password with a quote or a backslash in it would be refused or changed.
using 'main.bicep'

param environmentName = readEnvironmentVariable('AZURE_ENV_NAME')
param location = readEnvironmentVariable('AZURE_LOCATION')
param deployerPrincipalId = readEnvironmentVariable('AZURE_PRINCIPAL_ID', '')
param corsOrigins = readEnvironmentVariable('RELATE_CORS_ORIGINS', '')
param entraClientId = readEnvironmentVariable('RELATE_ENTRA_CLIENT_ID', '')
param smtpHost = readEnvironmentVariable('RELATE_SMTP_HOST', '')
param smtpUserName = readEnvironmentVariable('RELATE_SMTP_USER_NAME', '')
param smtpPassword = readEnvironmentVariable('RELATE_SMTP_PASSWORD', '')
param mailFrom = readEnvironmentVariable('RELATE_MAIL_FROM', '')
param oauth = bool(readEnvironmentVariable('RELATE_OAUTH', 'false'))
param publicUrl = readEnvironmentVariable('RELATE_PUBLIC_URL', '')
param alwaysReadyInstances = int(readEnvironmentVariable('RELATE_ALWAYS_READY_INSTANCES', '0'))
param maximumInstances = int(readEnvironmentVariable('RELATE_MAXIMUM_INSTANCES', '40'))
param instanceMemoryMB = any(int(readEnvironmentVariable('RELATE_INSTANCE_MEMORY_MB', '2048')))
param maxBodyMiB = int(readEnvironmentVariable('RELATE_MAX_BODY_MIB', '1'))
param httpConcurrency = int(readEnvironmentVariable('RELATE_HTTP_CONCURRENCY', '0'))
