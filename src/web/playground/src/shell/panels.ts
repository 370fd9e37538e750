import { ChartBar, Code, Funnel, Map, PanelRight, Sigma, type LucideIcon } from 'lucide-react';
import { lazy, type ComponentType } from 'react';
import type { PanelName } from '../state/address';

export const panels: Record<PanelName, { title: string; icon: LucideIcon; width: number; Body: ComponentType }> = {
  conditions: { title: 'Conditions', icon: Funnel, width: 620, Body: lazy(() => import('../conditions/ConditionsPanel')) },
  map: { title: 'Map', icon: Map, width: 560, Body: lazy(() => import('../map/MapPanel')) },
  facets: { title: 'Facets', icon: ChartBar, width: 360, Body: lazy(() => import('../facets/FacetsPanel')) },
  groups: { title: 'Groups', icon: Sigma, width: 520, Body: lazy(() => import('../groups/GroupsPanel')) },
  row: { title: 'Row', icon: PanelRight, width: 420, Body: lazy(() => import('../detail/RowPanel')) },
  inspector: { title: 'Inspector', icon: Code, width: 520, Body: lazy(() => import('../inspector/InspectorPanel')) },
};
