// Holds what must not lie beside the data: the key that wraps the OAuth server's keys, and the mail server's password.

param name string
param location string
param tags object
param appIdentityName string
param withKey bool
param withSmtpPassword bool

@secure()
param smtpPassword string

var cryptoServiceEncryptionUser = 'e147488a-f6f5-4113-8e2d-b22465e65bf6'
var secretsUser = '4633458b-17de-408a-b874-0445c86b69e6'

resource appIdentity 'Microsoft.ManagedIdentity/userAssignedIdentities@2024-11-30' existing = {
  name: appIdentityName
}

resource vault 'Microsoft.KeyVault/vaults@2024-11-01' = {
  name: name
  location: location
  tags: tags
  properties: {
    tenantId: tenant().tenantId
    sku: { family: 'A', name: 'standard' }
    enableRbacAuthorization: true
  }
}

// Only the first deployment makes a version. Old versions never expire, since stored keys name the one that wrapped them.
resource key 'Microsoft.KeyVault/vaults/keys@2024-11-01' = if (withKey) {
  parent: vault
  name: 'relate-oauth'
  properties: {
    kty: 'RSA'
    keySize: 3072
    keyOps: ['wrapKey', 'unwrapKey']
    rotationPolicy: {
      lifetimeActions: [{ action: { type: 'rotate' }, trigger: { timeAfterCreate: 'P1Y' } }]
    }
  }
}

resource password 'Microsoft.KeyVault/vaults/secrets@2024-11-01' = if (withSmtpPassword) {
  parent: vault
  name: 'smtp-password'
  properties: { value: smtpPassword }
}

resource appRoles 'Microsoft.Authorization/roleAssignments@2022-04-01' = [
  for role in concat(withKey ? [cryptoServiceEncryptionUser] : [], withSmtpPassword ? [secretsUser] : []): {
    scope: vault
    name: guid(vault.id, appIdentity.id, role)
    properties: {
      roleDefinitionId: subscriptionResourceId('Microsoft.Authorization/roleDefinitions', role)
      principalId: appIdentity.properties.principalId
      principalType: 'ServicePrincipal'
    }
  }
]
