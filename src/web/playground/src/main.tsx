import { CssBaseline, ThemeProvider } from '@mui/material';
import { QueryClientProvider } from '@tanstack/react-query';
import { StrictMode } from 'react';
import { createRoot } from 'react-dom/client';
import { replies } from './server/connection';
import { App } from './shell/App';
import { followAddress } from './state/view';
import { theme } from './theme/theme';
import './theme/layout.css';

followAddress();

createRoot(document.getElementById('root')!).render(
  <StrictMode>
    <ThemeProvider theme={theme} noSsr disableTransitionOnChange>
      <CssBaseline enableColorScheme />
      <QueryClientProvider client={replies}>
        <App />
      </QueryClientProvider>
    </ThemeProvider>
  </StrictMode>,
);
