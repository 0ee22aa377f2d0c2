import { Component, type ReactNode } from 'react';
import { ErrorNotice } from '../ui/Notice';

/** Keeps the menu usable when a page fails, as when a deployment has replaced the script that it needs. */
export class ErrorBoundary extends Component<{ children: ReactNode }, { error?: Error }> {
  override state: { error?: Error } = {};

  static getDerivedStateFromError(error: Error) {
    return { error };
  }

  override render() {
    return this.state.error ? <ErrorNotice error={this.state.error} onRetry={() => location.reload()} /> : this.props.children;
  }
}
