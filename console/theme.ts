import { createTheme, type CSSVariablesResolver } from '@mantine/core';

// Locking the scroll adds a style element that has no nonce.
const overlay = {
  lockScroll: false,
  overlayProps: { backgroundOpacity: 0.35 },
  closeButtonProps: { 'aria-label': 'Close' },
};

export const theme = createTheme({
  primaryColor: 'indigo',
  primaryShade: 8,
  defaultRadius: 6,
  respectReducedMotion: true,
  cursorType: 'pointer',
  fontFamily: '-apple-system, BlinkMacSystemFont, "Segoe UI", Roboto, Helvetica, Arial, sans-serif',
  fontSizes: { xs: '0.8125rem', sm: '0.8125rem', md: '0.875rem' },
  headings: {
    fontWeight: '600',
    sizes: { h1: { fontSize: '1.375rem' }, h2: { fontSize: '0.9375rem' }, h3: { fontSize: '0.875rem' } },
  },
  colors: {
    dark: [
      '#dfe2e8',
      '#b9bec9',
      '#979eab',
      '#6f7684',
      '#363b45',
      '#2b3038',
      '#21252c',
      '#191c22',
      '#14161b',
      '#101216',
    ],
  },
  components: {
    Anchor: { defaultProps: { inherit: true } },
    Button: { defaultProps: { size: 'xs', variant: 'default' } },
    Checkbox: { defaultProps: { size: 'xs' } },
    Drawer: { defaultProps: { ...overlay, position: 'right', size: 760 } },
    Modal: { defaultProps: overlay, styles: { title: { fontWeight: 600 } } },
    SegmentedControl: { defaultProps: { size: 'xs' } },
    Table: { defaultProps: { horizontalSpacing: 'md', verticalSpacing: 8 } },
  },
});

/** Mantine's own greys and reds are too faint for small text. */
export const colors: CSSVariablesResolver = () => ({
  variables: {},
  light: {
    '--mantine-color-text': '#1b1f27',
    '--mantine-color-dimmed': '#636b78',
    '--mantine-color-placeholder': '#6b7380',
    '--mantine-color-error': '#c22a2a',
  },
  dark: { '--mantine-color-anchor': '#91a7ff', '--mantine-color-error': '#ff8f8f' },
});
