using GridApi.Core.Errors;
using GridApi.Core.Filters;
using GridApi.Core.Schema;

namespace GridApi.Core.Settings;

/// <summary>The settings <c>schemas</c> and <c>defaults</c>, which <see cref="GridDiscovery"/> applies once the tables are known.</summary>
internal sealed record DiscoverySettings
{
    public const string EverySchema = "*";

    /// <summary>The schemas whose tables are all served, or null if none are named.</summary>
    public IReadOnlyList<FieldName>? Schemas { get; init; }

    /// <summary>The settings of a grid that <c>grids</c> does not list, or null without <c>defaults</c>.</summary>
    public GridSettings? Defaults { get; init; }

    /// <summary>
    /// The grids as the file lists them. One that is closed after a schema change stays here, so that its table is not discovered and
    /// served without its restrictions.
    /// </summary>
    public IReadOnlyList<GridSettings> Listed { get; init; } = [];

    /// <summary>Adds the schemas of the option <c>--schema</c> after those of the file.</summary>
    public DiscoverySettings WithSchemas(IReadOnlyList<string> names) => names.Count == 0
        ? this
        : this with { Schemas = [.. Schemas ?? [], .. names.Select(name => new FieldName(name, InputPath.Root["schemas"]))] };

    /// <summary>The real names of the schemas, in order. <c>*</c> starts with those on the search path.</summary>
    public List<string> SchemasIn(Catalog catalog)
    {
        var allSchemas = catalog.SearchPath.Concat(catalog.Schemas.Where(schema => !schema.IsExtension).Select(schema => schema.Name));
        var names = (Schemas ?? []).SelectMany(name => name.Text is EverySchema ? allSchemas : [Find(catalog, name) ?? name.Text]);
        return [.. names.Distinct()];
    }

    /// <summary>
    /// Rejects a schema that does not exist. It is called only at startup, so that a running server survives a dropped schema.
    /// </summary>
    public void RequireSchemas(Catalog catalog)
    {
        if (Schemas?.FirstOrDefault(name => name.Text is not EverySchema && Find(catalog, name) is null) is { } unknown)
        {
            throw SettingError.At(unknown.Path, ErrorText.Unknown("schema", unknown.Text, catalog.Schemas.Select(schema => schema.Name)));
        }
    }

    private static string? Find(Catalog catalog, FieldName name) =>
        new Grids.NameIndex<DatabaseSchema>(catalog.Schemas, schema => schema.Name).Find(name.Text)?.Name;
}
