import { createTheme } from '@mui/material';

export const theme = createTheme({
  cssVariables: { colorSchemeSelector: 'data-theme' },
  colorSchemes: {
    light: {
      palette: {
        primary: { main: '#2f62d9' },
        background: { default: '#f6f7f9', paper: '#ffffff' },
        text: { primary: '#1c2330', secondary: '#5c6677' },
        divider: '#e1e4ea',
      },
    },
    dark: {
      palette: {
        primary: { main: '#86abff' },
        error: { main: '#ff8a85' },
        background: { default: '#12151b', paper: '#191d25' },
        text: { primary: '#e3e7ee', secondary: '#98a2b3' },
        divider: '#2c323e',
      },
    },
  },
  shape: { borderRadius: 6 },
  typography: {
    fontFamily: 'system-ui, -apple-system, "Segoe UI", Roboto, "Liberation Sans", sans-serif',
    fontSize: 13,
    body1: { fontSize: 13 },
    body2: { fontSize: 13 },
    button: { fontSize: 13, textTransform: 'none', fontWeight: 500 },
  },
  components: {
    MuiButtonBase: {
      defaultProps: { disableRipple: true },
      styleOverrides: { root: { '&.Mui-focusVisible': { outline: '2px solid var(--accent)', outlineOffset: -2 } } },
    },
    MuiButton: {
      defaultProps: { size: 'small', disableElevation: true },
      styleOverrides: {
        root: { height: 30, minWidth: 0, paddingInline: 10, gap: 6, fontSize: 13, whiteSpace: 'nowrap', flexShrink: 0 },
        outlined: { borderColor: 'var(--line)', color: 'var(--text)' },
      },
    },
    MuiIconButton: { defaultProps: { size: 'small' }, styleOverrides: { root: { borderRadius: 6, color: 'var(--muted)' } } },
    MuiToggleButton: {
      styleOverrides: {
        root: { height: 30, padding: '0 10px', gap: 6, fontSize: 13, whiteSpace: 'nowrap', color: 'var(--text)' },
      },
    },
    MuiToggleButtonGroup: { defaultProps: { size: 'small', color: 'primary', exclusive: true } },
    MuiTextField: { defaultProps: { size: 'small' } },
    MuiOutlinedInput: { styleOverrides: { notchedOutline: { borderColor: 'var(--line)' } } },
    MuiAutocomplete: { defaultProps: { size: 'small' } },
    MuiChip: { defaultProps: { size: 'small' }, styleOverrides: { root: { borderRadius: 5, fontSize: 12 } } },
    MuiMenuItem: { defaultProps: { dense: true } },
    MuiPaper: { styleOverrides: { root: { backgroundImage: 'none' }, elevation: { border: '1px solid var(--line)' } } },
    MuiAlert: { styleOverrides: { root: { border: 0, alignItems: 'center', overflowWrap: 'anywhere' } } },
  },
});
