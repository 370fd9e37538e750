using GridApi.Core.Clients.AgGrid;
using GridApi.Core.Clients.DataTables;
using GridApi.Core.Clients.FlutterArtist;
using GridApi.Core.Clients.Mui;
using GridApi.Core.Clients.Prime;
using GridApi.Core.Clients.TanStack;
using GridApi.Core.Dialects;
using GridApi.Core.Dialects.Text;
using GridApi.Core.Grids.Contracts;

namespace GridApi.Core.Settings.Extending;

/// <summary>The dialects and client conventions that every grid understands. A new client is listed here.</summary>
internal static class BuiltInClients
{
    /// <summary>The dialects in order. If several match a filter and none can read it, the earliest one's error is shown.</summary>
    public static readonly IReadOnlyList<IDialect> Dialects =
    [
        new CanonicalDialect(),
        new TextDialect(),
        new MuiDialect(),
        new AgGridDialect(),
        new ReactBootstrapDialect(),
        new TanStackDialect(),
        new PrimeDialect(),
        new DataTablesDialect(),
        new KendoDialect(),
        new QueryBuilderDialect(),
        new FlutterArtistDialect(),
        new ButtondownDialect(),
        new ExposedFiltersDialect(),
        new ReuiDialect(),
        new ConditionEditorDialect(),
        new DevExtremeDialect(),
    ];

    public static IReadOnlyList<string> DialectNames { get; } = [.. Dialects.Select(each => each.Name)];

    public static IReadOnlyList<string> TreeColumnNames { get; } = [MuiDialect.TreeColumn, AgGridDialect.TreeColumn];

    /// <summary>Version 0.1.0 lacked these dialects, so an application may have its own under the same name, and keeps it.</summary>
    public static bool MayBeReplaced(IDialect dialect) => dialect is TanStackDialect or PrimeDialect or DataTablesDialect;
}
