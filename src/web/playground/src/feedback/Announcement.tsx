import { Alert, Snackbar } from '@mui/material';
import { announce, useActivity } from '../state/activity';

export function Announcement() {
  const message = useActivity((activity) => activity.message);
  return message !== null && (
    <Snackbar open anchorOrigin={{ vertical: 'bottom', horizontal: 'center' }}>
      <Alert severity="warning" elevation={4} onClose={() => announce(null)}>{message}</Alert>
    </Snackbar>
  );
}
