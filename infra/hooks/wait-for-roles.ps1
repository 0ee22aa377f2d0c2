# The same as wait-for-roles.sh, for Windows.
if ($env:RELATE_WAITED_FOR_IDENTITY -ne $env:RELATE_IDENTITY_ID) {
  Write-Host "Waiting two minutes for the app's new roles. If the deployment still fails with 403, run: azd deploy"
  Start-Sleep -Seconds 120
  azd env set RELATE_WAITED_FOR_IDENTITY $env:RELATE_IDENTITY_ID
}
