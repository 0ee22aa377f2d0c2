// The Basic tier has no monthly charge, and events need nothing that it lacks.

param name string
param location string
param tags object
param appIdentityName string

var dataReceiver = '4f6d3b9b-027b-4f4c-9142-0e5a2a2247e0'
var dataSender = '69a216fc-b8fb-44d8-bc22-1f3c2cd27a39'

resource appIdentity 'Microsoft.ManagedIdentity/userAssignedIdentities@2024-11-30' existing = {
  name: appIdentityName
}

resource namespace 'Microsoft.ServiceBus/namespaces@2024-01-01' = {
  name: name
  location: location
  tags: tags
  sku: { name: 'Basic', tier: 'Basic' }
  properties: {
    disableLocalAuth: true
    minimumTlsVersion: '1.2'
  }

  resource events 'queues' = {
    name: 'relate-events'
    properties: {
      // The longest that the Basic tier allows.
      defaultMessageTimeToLive: 'P14D'
      deadLetteringOnMessageExpiration: true
      // How long a dead instance keeps a message. A live one renews its lock.
      lockDuration: 'PT30S'
      maxDeliveryCount: 10
    }
  }
}

resource appRoles 'Microsoft.Authorization/roleAssignments@2022-04-01' = [
  for role in [dataReceiver, dataSender]: {
    scope: namespace::events
    name: guid(namespace::events.id, appIdentity.id, role)
    properties: {
      roleDefinitionId: subscriptionResourceId('Microsoft.Authorization/roleDefinitions', role)
      principalId: appIdentity.properties.principalId
      principalType: 'ServicePrincipal'
    }
  }
]

output name string = namespace.name
