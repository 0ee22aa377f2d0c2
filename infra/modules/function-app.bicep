param name string
param planName string
param location string
param tags object
param identityName string
param storageName string
param packageContainerName string
param serviceBusName string
param insightsName string
param corsOrigins string[]
param entraClientId string
param accountSettings object
param publicUrl string
param alwaysReadyInstances int
param maximumInstances int
param instanceMemoryMB int
param maxBodyMiB int
param httpConcurrency int

resource identity 'Microsoft.ManagedIdentity/userAssignedIdentities@2024-11-30' existing = {
  name: identityName
}

resource storage 'Microsoft.Storage/storageAccounts@2025-01-01' existing = {
  name: storageName
}

resource serviceBus 'Microsoft.ServiceBus/namespaces@2024-01-01' existing = {
  name: serviceBusName
}

resource insights 'Microsoft.Insights/components@2020-02-02' existing = {
  name: insightsName
}

var clientId = identity.properties.clientId

var mebibyte = 1024 * 1024

// The host reads each body whole and parses it as JSON before the app sees it, or has checked who sent it.
// The densest JSON then takes about 128 times its size, so 1 GiB holds eight bodies of 1 MiB.
var hostMemoryPerBodyMiB = 128 * maxBodyMiB

// For the two runtimes, the app's cache (64 MiB) and its large requests (256 MiB).
var reservedMemoryMiB = 1024
var bodiesThatFit = (instanceMemoryMB - reservedMemoryMiB) / hostMemoryPerBodyMiB

var requestsAtOnce = httpConcurrency > 0
  ? httpConcurrency
  : bodiesThatFit > 0
      ? bodiesThatFit
      : fail('An instance has no room for a body this large. Lower RELATE_MAX_BODY_MIB or raise RELATE_INSTANCE_MEMORY_MB.')

var hostSettings = {
  FUNCTIONS_REQUEST_BODY_SIZE_LIMIT: string(maxBodyMiB * mebibyte)
  AzureWebJobsStorage__accountName: storage.name
  AzureWebJobsStorage__credential: 'managedidentity'
  AzureWebJobsStorage__clientId: clientId
  APPLICATIONINSIGHTS_CONNECTION_STRING: insights.properties.ConnectionString
  APPLICATIONINSIGHTS_AUTHENTICATION_STRING: 'ClientId=${clientId};Authorization=AAD'
}

var relateSettings = {
  AZURE_CLIENT_ID: clientId
  Relate__Store: storage.properties.primaryEndpoints.table
  // These keep what the app says about its limits true. JSON stays within the app's own default of 4 MiB.
  Relate__Limits__MaxRequestBytes: string(min(maxBodyMiB, 4) * mebibyte)
  Relate__Limits__MaxUploadBytes: string(maxBodyMiB * mebibyte)
  // The endpoint reads https://<host>:443/.
  RelateServiceBus__fullyQualifiedNamespace: parseUri(serviceBus.properties.serviceBusEndpoint).host
  RelateServiceBus__credential: 'managedidentity'
  RelateServiceBus__clientId: clientId
}

var corsSettings = toObject(range(0, length(corsOrigins)), i => 'Relate__Cors__Origins__${i}', i => corsOrigins[i])

var entraSettings = empty(entraClientId)
  ? {}
  : { Relate__Entra__ClientId: entraClientId, Relate__Entra__TenantId: tenant().tenantId }

var urlSettings = empty(accountSettings)
  ? {}
  : { Relate__Accounts__Url: empty(publicUrl) ? 'https://${site.properties.defaultHostName}' : publicUrl }

resource plan 'Microsoft.Web/serverfarms@2024-11-01' = {
  name: planName
  location: location
  tags: tags
  kind: 'functionapp'
  sku: { name: 'FC1', tier: 'FlexConsumption' }
  properties: { reserved: true }
}

resource site 'Microsoft.Web/sites@2024-11-01' = {
  name: name
  location: location
  tags: { ...tags, 'azd-service-name': 'api' }
  kind: 'functionapp,linux'
  identity: { type: 'UserAssigned', userAssignedIdentities: { '${identity.id}': {} } }
  properties: {
    serverFarmId: plan.id
    httpsOnly: true
    keyVaultReferenceIdentity: identity.id
    siteConfig: {
      minTlsVersion: '1.2'
      // The host answers preflights before the app sees them, so it needs the origins as well.
      cors: { allowedOrigins: corsOrigins }
    }
    functionAppConfig: {
      runtime: { name: 'dotnet-isolated', version: '10.0' }
      deployment: {
        storage: {
          type: 'blobContainer'
          value: '${storage.properties.primaryEndpoints.blob}${packageContainerName}'
          authentication: { type: 'UserAssignedIdentity', userAssignedIdentityResourceId: identity.id }
        }
      }
      scaleAndConcurrency: {
        instanceMemoryMB: instanceMemoryMB
        maximumInstanceCount: maximumInstances
        alwaysReady: alwaysReadyInstances > 0 ? [{ name: 'http', instanceCount: alwaysReadyInstances }] : []
        triggers: { http: { perInstanceConcurrency: requestsAtOnce } }
      }
    }
  }

  resource settings 'config' = {
    name: 'appsettings'
    properties: { ...hostSettings, ...relateSettings, ...corsSettings, ...entraSettings, ...accountSettings, ...urlSettings }
  }
}

output url string = 'https://${site.properties.defaultHostName}'
