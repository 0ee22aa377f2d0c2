#!/bin/sh
# The app's identity uploads the package, and storage refuses it with 403 until its new role has taken effect.
# Only that identity could ask whether it has, so this waits, once for each new identity.
set -e

if [ "$RELATE_WAITED_FOR_IDENTITY" != "$RELATE_IDENTITY_ID" ]; then
  echo "Waiting two minutes for the app's new roles. If the deployment still fails with 403, run: azd deploy"
  sleep 120
  azd env set RELATE_WAITED_FOR_IDENTITY "$RELATE_IDENTITY_ID"
fi
