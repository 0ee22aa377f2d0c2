targetScope = 'subscription'

@description('The azd environment. It names the resource group and seeds the names of the resources.')
@minLength(1)
@maxLength(64)
param environmentName string

// Azure adds regions over time. Add any that `az functionapp list-flexconsumption-locations` names.
@description('A region that offers the Flex Consumption plan.')
@allowed([
  'australiaeast'
  'australiasoutheast'
  'brazilsouth'
  'canadacentral'
  'centralindia'
  'centralus'
  'eastasia'
  'eastus'
  'eastus2'
  'francecentral'
  'germanywestcentral'
  'italynorth'
  'japaneast'
  'koreacentral'
  'northcentralus'
  'northeurope'
  'norwayeast'
  'southafricanorth'
  'southcentralus'
  'southeastasia'
  'southindia'
  'spaincentral'
  'swedencentral'
  'uaenorth'
  'uksouth'
  'ukwest'
  'westcentralus'
  'westeurope'
  'westus'
  'westus2'
  'westus3'
])
@metadata({ azd: { type: 'location' } })
param location string

@description('Who may reach the data from the command line, as making the first key needs. Empty grants nobody.')
param deployerPrincipalId string = ''

@description('Origins whose pages may call the API, separated by commas.')
param corsOrigins string = ''

@description('The app registration whose Microsoft Entra tokens the API accepts. Empty leaves Entra sign-in off.')
param entraClientId string = ''

@description('The SMTP server that mail to users goes through, on port 587. Empty leaves built-in accounts off.')
param smtpHost string = ''

@description('The login at the SMTP server. Empty sends without one.')
param smtpUserName string = ''

@description('Its password, which is kept in Key Vault.')
@secure()
param smtpPassword string = ''

@description('The address that mail to users is sent from.')
param mailFrom string = ''

@description('Turns the OAuth server on, and adds a Key Vault key that protects its signing keys.')
param oauth bool = false

@description('Where users reach the app, for mailed links and the OAuth issuer. Empty means the address that Azure gives it.')
param publicUrl string = ''

@description('HTTP instances kept warm. Each is billed while idle.')
@minValue(0)
param alwaysReadyInstances int = 0

@description('The most instances that the app may scale out to.')
@minValue(1)
@maxValue(1000)
param maximumInstances int = 40

@description('The memory of an instance, which the Functions host and the app share.')
@allowed([2048, 4096])
param instanceMemoryMB int = 2048

@description('The largest request body, in MiB. Blobs and imports over HTTP count. A larger one lets in fewer requests at once.')
@minValue(1)
@maxValue(100)
param maxBodyMiB int = 1

@description('The requests that an instance takes at once. 0 means as many as its memory holds with the largest bodies.')
@minValue(0)
@maxValue(1000)
param httpConcurrency int = 0

var suffix = uniqueString(subscription().id, environmentName, location)
var tags = { 'azd-env-name': environmentName }
var vaultName = 'kv-relate-${suffix}'

var mailSettings = empty(smtpHost) ? {} : { Relate__Accounts__Mail__Host: smtpHost, Relate__Accounts__Mail__From: mailFrom }

var mailLoginSettings = empty(smtpUserName)
  ? {}
  : {
      Relate__Accounts__Mail__UserName: smtpUserName
      Relate__Accounts__Mail__Password: '@Microsoft.KeyVault(VaultName=${vaultName};SecretName=smtp-password)'
    }

var oauthSettings = oauth
  ? { Relate__OAuth__KeyVaultKey: 'https://${vaultName}${environment().suffixes.keyvaultDns}/keys/relate-oauth' }
  : {}

resource group 'Microsoft.Resources/resourceGroups@2025-04-01' = {
  name: 'rg-${environmentName}'
  location: location
  tags: tags
}

module identity 'modules/identity.bicep' = {
  scope: group
  params: { name: 'id-relate-${suffix}', location: location, tags: tags }
}

module storage 'modules/storage.bicep' = {
  scope: group
  params: {
    name: 'strelate${suffix}'
    location: location
    tags: tags
    appIdentityName: identity.outputs.name
    deployerPrincipalId: deployerPrincipalId
  }
}

module serviceBus 'modules/service-bus.bicep' = {
  scope: group
  params: { name: 'sb-relate-${suffix}', location: location, tags: tags, appIdentityName: identity.outputs.name }
}

module monitoring 'modules/monitoring.bicep' = {
  scope: group
  params: {
    workspaceName: 'log-relate-${suffix}'
    insightsName: 'appi-relate-${suffix}'
    location: location
    tags: tags
    appIdentityName: identity.outputs.name
  }
}

module vault 'modules/key-vault.bicep' = if (oauth || !empty(smtpUserName)) {
  scope: group
  params: {
    name: vaultName
    location: location
    tags: tags
    appIdentityName: identity.outputs.name
    withKey: oauth
    withSmtpPassword: !empty(smtpUserName)
    smtpPassword: smtpPassword
  }
}

module app 'modules/function-app.bicep' = {
  scope: group
  dependsOn: [vault]
  params: {
    name: 'func-relate-${suffix}'
    planName: 'plan-relate-${suffix}'
    location: location
    tags: tags
    identityName: identity.outputs.name
    storageName: storage.outputs.name
    packageContainerName: storage.outputs.packageContainerName
    serviceBusName: serviceBus.outputs.name
    insightsName: monitoring.outputs.insightsName
    corsOrigins: filter(map(split(corsOrigins, ','), origin => trim(origin)), origin => !empty(origin))
    entraClientId: entraClientId
    accountSettings: { ...mailSettings, ...mailLoginSettings, ...oauthSettings }
    publicUrl: publicUrl
    alwaysReadyInstances: alwaysReadyInstances
    maximumInstances: maximumInstances
    instanceMemoryMB: instanceMemoryMB
    maxBodyMiB: maxBodyMiB
    httpConcurrency: httpConcurrency
  }
}

output AZURE_RESOURCE_GROUP string = group.name
output RELATE_API_URL string = '${app.outputs.url}/api'
output RELATE_IDENTITY_ID string = identity.outputs.principalId
output RELATE_STORE string = storage.outputs.url
