import { Button } from '@mui/material';
import { changeToken, token } from '../server/connection';

export function TokenForm() {
  const submit = (form: FormData) => changeToken((form.get('token') as string).replace(/^\s*Bearer\s/i, '').replace(/\s/g, ''));
  return (
    <form className="line wrapping" action={submit}>
      <input
        className="field" style={{ width: 280 }} name="token" type="password" aria-label="Bearer token" placeholder="Bearer token"
        pattern="[ -~]+" title="A token has only ASCII characters." autoComplete="off" required autoFocus
      />
      <Button type="submit" variant="contained">Use token</Button>
      {token && <Button variant="outlined" onClick={() => changeToken('')}>Forget token</Button>}
    </form>
  );
}
