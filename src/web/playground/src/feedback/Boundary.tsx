import { Button } from '@mui/material';
import { TriangleAlert } from 'lucide-react';
import { Component, Suspense, type ReactNode } from 'react';
import { openGrid, useView } from '../state/view';
import { Loading, Notice } from './Notice';

function startAgain(): void {
  openGrid(useView.getState().grid);
  location.reload();
}

/** Keeps a part that is loading, or has failed, from taking the page with it. */
export class Boundary extends Component<{ children: ReactNode }, { error?: Error }> {
  override state: { error?: Error } = {};

  static getDerivedStateFromError = (error: Error) => ({ error });

  override render() {
    if (!this.state.error) return <Suspense fallback={<Loading />}>{this.props.children}</Suspense>;
    return (
      <Notice icon={TriangleAlert} title="This part could not be shown" text={this.state.error.message}>
        <Button variant="outlined" onClick={startAgain}>Reload without filters</Button>
      </Notice>
    );
  }
}
