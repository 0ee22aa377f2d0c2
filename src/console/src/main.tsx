import { QueryClientProvider } from '@tanstack/react-query';
import { StrictMode } from 'react';
import { createRoot } from 'react-dom/client';
import { Router } from 'wouter';
import { queries } from './model/queries';
import { settleAddress, workspace, workspaceRoot } from './session/addresses';
import { SessionGate } from './session/SessionGate';
import { Shell } from './shell/Shell';
import './styles/base.css';
import './styles/controls.css';
import './styles/layout.css';
import './styles/tables.css';
import './styles/content.css';
import './styles/pictures.css';

settleAddress();
createRoot(document.getElementById('root')!).render(
  <StrictMode>
    <QueryClientProvider client={queries}>
      <Router base={workspaceRoot(workspace)}>
        <SessionGate>
          <Shell />
        </SessionGate>
      </Router>
    </QueryClientProvider>
  </StrictMode>,
);
