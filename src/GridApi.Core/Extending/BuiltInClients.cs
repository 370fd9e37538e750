using GridApi.Core.Dialects;
using GridApi.Core.Dialects.AgGrid;
using GridApi.Core.Dialects.Mui;
using GridApi.Core.Dialects.ReactBootstrap;
using GridApi.Core.Dialects.Text;

namespace GridApi.Core.Extending;

/// <summary>The dialects and client conventions that every grid understands. A new client is listed here.</summary>
internal static class BuiltInClients
{
    /// <summary>Where several fit and none can read a filter, the earlier one's error is shown.</summary>
    public static readonly IReadOnlyList<IDialect> Dialects =
    [
        new CanonicalDialect(),
        new TextDialect(),
        new MuiDialect(),
        new AgGridDialect(),
        new ReactBootstrapDialect(),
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
}
