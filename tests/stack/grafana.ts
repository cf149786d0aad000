// What a dashboard of ours may hold, in terms of Grafana's published types.
// grafana_schema checks each JSON file against OurDashboard.
import type * as schema from '@grafana/schema';
import type * as stat from '@grafana/schema/dist/esm/raw/composable/stat/panelcfg/x/StatPanelCfg_types.gen';
import type * as timeline from '@grafana/schema/dist/esm/raw/composable/statetimeline/panelcfg/x/StateTimelinePanelCfg_types.gen';
import type * as table from '@grafana/schema/dist/esm/raw/composable/table/panelcfg/x/TablePanelCfg_types.gen';
import type * as timeseries from '@grafana/schema/dist/esm/raw/composable/timeseries/panelcfg/x/TimeSeriesPanelCfg_types.gen';

// JSON holds an enum's values, not its members.
type Json<T> = T extends string ? `${T}` : T extends object ? { [K in keyof T]: Json<T[K]> } : T;

type Standard = Omit<schema.FieldConfig, 'custom'>;
type Property<Fields, Prefix extends string> = {
  [K in keyof Fields & string]-?: { id: `${Prefix}${K}`; value: Fields[K] };
}[keyof Fields & string];

// The package has no types for the data sources' queries: these keys are our list.
interface PrometheusQuery extends schema.DataQuery {
  expr: string;
  legendFormat: string;
  instant: boolean;
  range: boolean;
  interval?: string;
  format?: 'table';
}
interface InfluxQuery extends schema.DataQuery {
  query: string;
  rawQuery: true;
  resultFormat: 'time_series';
  alias: string;
}
interface GraphiteQuery extends schema.DataQuery {
  target: string;
  textEditor: true;
}
type Query = PrometheusQuery | InfluxQuery | GraphiteQuery;

// Grafana fills in the options that a panel leaves out.
interface PanelOf<Type, Options, Custom>
  extends Omit<schema.Panel, 'type' | 'options' | 'fieldConfig' | 'targets'> {
  type: Type;
  targets: Query[];
  options: Partial<Options>;
  fieldConfig: {
    defaults: Standard & { custom?: Partial<Custom> };
    overrides: Array<{
      matcher: schema.MatcherConfig<string>;
      properties: Array<Property<Standard, ''> | Property<Custom, 'custom.'>>;
    }>;
  };
}

// The timeline has the graph's "Connect null values", which its own type leaves out.
type TimelineFieldConfig = timeline.FieldConfig & Pick<timeseries.FieldConfig, 'spanNulls'>;

type Panel =
  | PanelOf<'stat', stat.Options, Record<never, never>>
  | PanelOf<'state-timeline', timeline.Options, TimelineFieldConfig>
  | PanelOf<'table', table.Options, table.FieldConfig>
  | PanelOf<'timeseries', timeseries.Options, timeseries.FieldConfig>;

type Row = Omit<schema.RowPanel, 'panels'> & { panels: Panel[] };

export type OurDashboard = Json<Omit<schema.Dashboard, 'panels'> & { panels: Array<Panel | Row> }>;
