import * as ag from 'ag-grid-community';
import { headerHeight, rowHeight } from './columns';

export const modules = [
  ag.InfiniteRowModelModule, ag.TextFilterModule, ag.NumberFilterModule, ag.DateFilterModule, ag.TextEditorModule, ag.DateEditorModule,
  ag.SelectEditorModule, ag.CheckboxEditorModule, ag.CellStyleModule, ag.RowSelectionModule, ag.GridStateModule, ag.ColumnApiModule,
  ag.RowApiModule, ag.CustomEditorModule, ag.EventApiModule, ag.ScrollApiModule,
];

export const theme = ag.themeQuartz.withParams({
  accentColor: 'var(--accent)',
  backgroundColor: 'var(--paper)',
  foregroundColor: 'var(--text)',
  borderColor: 'var(--line)',
  chromeBackgroundColor: 'var(--ground)',
  headerTextColor: 'var(--muted)',
  rowHoverColor: 'var(--hover)',
  selectedRowBackgroundColor: 'var(--tint)',
  browserColorScheme: 'inherit',
  fontFamily: 'inherit',
  fontSize: 13,
  dataFontSize: 13,
  headerFontSize: 12,
  headerFontWeight: 600,
  spacing: 6,
  cellHorizontalPadding: 12,
  rowHeight,
  headerHeight,
  wrapperBorder: false,
  wrapperBorderRadius: 0,
});
