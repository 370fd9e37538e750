import { createContext, use } from 'react';
import type { RuleGroupType } from 'react-querybuilder';
import type { Fields } from './rules';

export interface Editor {
  fields: Fields;
  rules: RuleGroupType;
  faults: ReadonlyMap<string, string>;
  showsNames: boolean;
}

export const EditorContext = createContext<Editor | null>(null);

export const useEditor = () => use(EditorContext)!;
