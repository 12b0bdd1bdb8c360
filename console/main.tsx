import '@mantine/core/styles.css';
import './styles.css';
import './without-eval.js';
import { MantineProvider } from '@mantine/core';
import { QueryClientProvider } from '@tanstack/react-query';
import { StrictMode } from 'react';
import { createRoot } from 'react-dom/client';
import { BrowserRouter } from 'react-router';
import { queryClient } from './api/queries.js';
import { isConnectPage } from './api/request.js';
import { LinkPage } from './link/link-page.js';
import { Pages } from './pages.js';
import { SessionGate } from './shell/session.js';
import { colors, theme } from './theme.js';

const nonce = document.querySelector<HTMLElement>('meta[name=style-nonce]')?.nonce ?? '';

createRoot(document.getElementById('app') as HTMLElement).render(
  <StrictMode>
    <MantineProvider
      theme={theme}
      cssVariablesResolver={colors}
      defaultColorScheme="auto"
      getStyleNonce={() => nonce}
    >
      <QueryClientProvider client={queryClient}>
        <BrowserRouter>
          {isConnectPage ? (
            <LinkPage />
          ) : (
            <SessionGate>
              <Pages />
            </SessionGate>
          )}
        </BrowserRouter>
      </QueryClientProvider>
    </MantineProvider>
  </StrictMode>,
);
