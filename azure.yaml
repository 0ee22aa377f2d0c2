# yaml-language-server: $schema=https://raw.githubusercontent.com/Azure/azure-dev/main/schemas/v1.0/azure.yaml.json
name: relate-functions

services:
  api:
    project: src/Relate.App
    language: dotnet
    host: function

hooks:
  postprovision:
    posix:
      shell: sh
      interactive: true
      continueOnError: true
      run: infra/hooks/wait-for-roles.sh
    windows:
      shell: pwsh
      interactive: true
      continueOnError: true
      run: infra/hooks/wait-for-roles.ps1

  # These only print: they are interactive so that azd shows it, and a missing shell fails nothing.
  postdeploy:
    posix:
      shell: sh
      interactive: true
      continueOnError: true
      run: |
        echo "The API is at $RELATE_API_URL and admits nobody yet. Make the first admin key with:"
        echo "  dotnet run --project src/Relate.Cli -- keys create --schema src/Relate.App/relate.json --store $RELATE_STORE --role admin"
    windows:
      shell: pwsh
      interactive: true
      continueOnError: true
      run: |
        Write-Host "The API is at $env:RELATE_API_URL and admits nobody yet. Make the first admin key with:"
        Write-Host "  dotnet run --project src/Relate.Cli -- keys create --schema src/Relate.App/relate.json --store $env:RELATE_STORE --role admin"
