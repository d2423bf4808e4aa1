import { Component, type ReactNode } from 'react';

interface GuardProps {
  /** The guard tries again when this changes. */
  retryOn: unknown;
  children: ReactNode;
}

/** Keeps a fault in one pane from taking the page, and the user's design, with it. */
export class Guard extends Component<GuardProps, { error: Error | null }> {
  override state: { error: Error | null } = { error: null };

  static getDerivedStateFromError(error: Error): { error: Error } {
    return { error };
  }

  override componentDidUpdate({ retryOn }: GuardProps): void {
    if (this.state.error && retryOn !== this.props.retryOn) this.setState({ error: null });
  }

  override render(): ReactNode {
    if (!this.state.error) return this.props.children;
    return (
      <p className="callout error" role="alert">
        This pane could not be drawn ({this.state.error.message}). Your design is intact.
      </p>
    );
  }
}
