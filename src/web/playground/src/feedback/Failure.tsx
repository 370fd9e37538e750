import { Alert, Button } from '@mui/material';

export function Failure({ error, onRetry }: { error: Error; onRetry?: () => unknown }) {
  const retry = onRetry && <Button color="inherit" onClick={() => void onRetry()}>Try again</Button>;
  return <Alert severity="error" square action={retry}>{error.message}</Alert>;
}
