// The Basic tier has no monthly charge, and events need nothing that it lacks.

param name string
param location string
param tags object
param appIdentityName string

// Sending and receiving are not enough: to scale on the queue's length, Azure must read it with the right to manage the queue.
var dataOwner = '090c5cfd-751d-490a-894a-3ce6f1109419'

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

resource appRole 'Microsoft.Authorization/roleAssignments@2022-04-01' = {
  scope: namespace::events
  name: guid(namespace::events.id, appIdentity.id, dataOwner)
  properties: {
    roleDefinitionId: subscriptionResourceId('Microsoft.Authorization/roleDefinitions', dataOwner)
    principalId: appIdentity.properties.principalId
    principalType: 'ServicePrincipal'
  }
}

output name string = namespace.name
