import { Box } from '@mantine/core';
import { Component, type ReactNode } from 'react';
import { ErrorNotice } from '../parts/notice.js';

/** Keeps the navigation working when a page throws. Going to another `place` tries again. */
export class CrashBoundary extends Component<{ place: string; children: ReactNode }, { error?: Error }> {
  override state: { error?: Error } = {};

  static getDerivedStateFromError(error: Error) {
    return { error };
  }

  override componentDidUpdate({ place }: { place: string }) {
    if (this.state.error && place !== this.props.place) this.setState({ error: undefined });
  }

  override render() {
    if (!this.state.error) return this.props.children;
    return (
      <Box my="xl">
        <ErrorNotice
          message={`This page failed to draw: ${this.state.error.message}. Reload to try again.`}
        />
      </Box>
    );
  }
}
