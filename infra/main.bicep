targetScope = 'subscription'

@description('The azd environment. It names the resource group and seeds the names of the resources.')
@minLength(1)
@maxLength(64)
param environmentName string

@description('A region that offers the Flex Consumption plan.')
@minLength(1)
@metadata({ azd: { type: 'location' } })
param location string

@description('Who may reach the data from the command line, as making the first key needs. Empty grants nobody.')
param deployerPrincipalId string = ''

@description('Origins whose pages may call the API, separated by commas.')
param corsOrigins string = ''

@description('The app registration whose Microsoft Entra tokens the API accepts. Empty leaves Entra sign-in off.')
param entraClientId string = ''

@description('HTTP instances kept warm. Each is billed while idle.')
@minValue(0)
param alwaysReadyInstances int = 0

@description('The most instances that the app may scale out to.')
@minValue(1)
@maxValue(1000)
param maximumInstances int = 40

var suffix = uniqueString(subscription().id, environmentName, location)
var tags = { 'azd-env-name': environmentName }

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

module app 'modules/function-app.bicep' = {
  scope: group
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
    alwaysReadyInstances: alwaysReadyInstances
    maximumInstances: maximumInstances
  }
}

output AZURE_RESOURCE_GROUP string = group.name
output RELATE_API_URL string = '${app.outputs.url}/api'
output RELATE_STORE string = storage.outputs.url
