import { useQuery } from '@tanstack/react-query';
import { Database, KeyRound } from 'lucide-react';
import { Announcement } from '../feedback/Announcement';
import { Awaited } from '../feedback/Awaited';
import { Boundary } from '../feedback/Boundary';
import { Notice } from '../feedback/Notice';
import { client, hasCode, token } from '../server/connection';
import { GridContext, servedGrid } from '../server/served-grid';
import { useView } from '../state/view';
import { Sidebar } from './Sidebar';
import { TokenForm } from './TokenForm';
import { Workspace } from './Workspace';

export function App() {
  const listed = useQuery({ queryKey: ['grids'], queryFn: () => client.listGrids() });
  const chosen = useView((view) => view.grid) || listed.data?.[0]?.name;
  return (
    <div className="app">
      <Sidebar grids={listed.data ?? []} chosen={chosen} />
      <main className="main">
        {hasCode(listed.error, 'unauthenticated')
          ? <SignIn refusal={listed.error} />
          : <Awaited reply={listed}>{() => (chosen ? <OpenGrid key={chosen} name={chosen} /> : <NoGrids />)}</Awaited>}
      </main>
      <Announcement />
    </div>
  );
}

function OpenGrid({ name }: { name: string }) {
  const served = useQuery(servedGrid(name));
  return <Awaited reply={served}>{(grid) => <GridContext value={grid}><Boundary><Workspace /></Boundary></GridContext>}</Awaited>;
}

const SignIn = ({ refusal }: { refusal: Error }) => (
  <Notice
    icon={KeyRound}
    title={token ? 'The server refused this token' : 'This server asks for a token'}
    text={token ? refusal.message : 'Paste a bearer token from its issuer. It is kept until this tab closes.'}
  >
    <TokenForm />
  </Notice>
);

const NoGrids = () => (
  <Notice icon={Database} title="No grids" text="The server has no table that you may read. Check the role's grants and the settings." />
);
