using GridApi.AspNetCore.Runtime;
using GridApi.Postgres.Exporting;
using GridApi.Postgres.Exporting.Formats;
using GridApi.Tests.Harness;
using Microsoft.Extensions.DependencyInjection;

namespace GridApi.Tests.Exporting;

public sealed class ExportDatabase() : ServedDatabase(
    """
    create table texts (id int primary key, body text);
    create table items as
        select id, id % 3 as kind, 'item ' || id as name, 'hush' as secret, ST_Point(id / 100.0, 1, 4326)::geometry(Point, 4326) as place
        from generate_series(1, 1000) as id;
    alter table items add primary key (id);
    create table pairs (a int, b citext, place geometry(Point, 4326), primary key (a, b));
    insert into pairs values (1, 'x'), (1, 'y'), (2, 'x'), (2, 'y');
    create view keyless as select 1 as "=n";
    create table typed (
        id int primary key, big bigint, amount numeric, ratio float8, flag bool, day date, at timestamptz, local timestamp, clock time,
        doc json, tags text[], span interval, during tstzrange);
    insert into typed values
        (1, -20, -12.50, 0.30000000000000004, true, '2024-02-29', '2024-07-01 22:30Z', '2024-07-01 22:30', '13:30',
            E'{"a":\r\n "=1", "n": -2}', '{a,"b c"}', '-1 day', '[2024-01-01Z,)'),
        (2, 1234567890123456, 0.1234567890123456, '-Infinity', false, '1899-12-31', 'infinity', '10000-01-01', '24:00',
            '-3', '{}', null, null),
        (3, null, 1e-400, 5e-324, null, '9999-12-31', '2024-01-01 22:30Z', '0001-01-01 BC', null, null, null, null, null);
    """,
    """
    {"grids": {
      "texts": {}, "pairs": {}, "keyless": {}, "typed": {},
      "items": {"fields": {"secret": {"hidden": true}}},
      "few": {"table": "items", "limits": {"exportRows": 10, "listValues": 4, "windowRows": 2}},
      "few_pairs": {"table": "pairs", "limits": {"listValues": 4}},
      "History": {"table": "pairs"},
      "'a/b\\[é]:*?\"; x=\r\n and a name that goes on and on'": {"table": "pairs"}}}
    """)
{
    protected override void Adjust(IServiceProvider services) => services.GetRequiredService<GridRuntime>().Exports.Formats =
        [.. ExportFormat.All, XlsxWriter.Format with { Name = "short", CreateWriter = ShortSheets }];

    private static XlsxWriter ShortSheets(ExportRow row) => new(row, sheetRows: 401);
}
