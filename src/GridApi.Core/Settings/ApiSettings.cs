using GridApi.Core.Errors;
using GridApi.Core.Filters;
using GridApi.Core.Grids;
using GridApi.Core.Grids.Policies;
using GridApi.Core.Input;
using GridApi.Core.Settings.Extending;

namespace GridApi.Core.Settings;

/// <summary>What grids.json says, before it is compared with the database.</summary>
internal sealed record ApiSettings
{
    public const double DefaultSchemaPollSeconds = 5;

    /// <summary>The grids to serve, or null to serve every table and view on the search path.</summary>
    public IReadOnlyList<GridSettings>? Grids { get; init; }

    public DiscoverySettings Discovery { get; init; } = new();

    public Limits Limits { get; init; } = new();

    /// <summary>How tokens are validated, or null to let anyone call.</summary>
    public AuthSettings? Auth { get; init; }

    /// <summary>Where saved filters are stored, or null to turn them off.</summary>
    public StoreSettings? Store { get; init; }

    public EventSettings Events { get; init; } = new();

    /// <summary>How often the server looks for schema changes by itself. With 0 it never does, and leaves an idle database alone.</summary>
    public double SchemaPollSeconds { get; init; } = DefaultSchemaPollSeconds;

    /// <summary>The operators, dialects and steps that the application adds in code.</summary>
    public Extensions Extensions { get; init; } = Extensions.BuiltIn;

    public bool HasRowFilters => Grids?.Any(grid => grid.RowFilter is not null) is true;
}

internal sealed record GridSettings(string Name, InputPath Path, Limits Limits)
{
    /// <summary>The grid's JSON in grids.json. It is missing for a grid that is made in code.</summary>
    public InputValue Json { get; init; }

    public string? Table { get; init; }

    /// <summary>The table itself, for a grid that is made in code.</summary>
    public Schema.Table? Source { get; init; }

    /// <summary>The key's fields, or null to use the primary key.</summary>
    public IReadOnlyList<FieldName>? Key { get; init; }

    /// <summary>The field that is shown as a row's name, or null to guess it.</summary>
    public FieldName? Display { get; init; }

    public IReadOnlyList<SortItem> DefaultSort { get; init; } = [];

    public bool BreaksTiesAscending { get; init; }

    public double StaleSeconds { get; init; }

    public Roles Roles { get; init; } = Roles.Anyone;

    public InputValue? RowFilter { get; init; }

    public EditingSettings Editing { get; init; }

    public bool OnlyListedFields { get; init; }

    public bool ShowsSql { get; init; }

    public IReadOnlyList<FieldSettings> Fields { get; init; } = [];

    public IReadOnlyList<RelationSettings> Relations { get; init; } = [];

    public TreeSettings? Tree { get; init; }

    /// <summary>The application's extensions, which <see cref="GridBuilder"/> copies here.</summary>
    public Extensions Extensions { get; init; } = Extensions.BuiltIn;

    public IReadOnlyDictionary<string, NamedLeaf> NamedLeaves { get; init; } = new Dictionary<string, NamedLeaf>();
}

internal sealed record RelationSettings(string Name, FieldName Grid, IReadOnlyList<(FieldName Own, FieldName Other)> On, bool IsMany)
{
    /// <summary>For a many-to-many relation. <see cref="On"/> then leads to the link's table.</summary>
    public LinkSettings? Through { get; init; }
}

/// <summary>A many-to-many relation's junction table, the roles that may read it, and its join to the related grid.</summary>
internal sealed record LinkSettings(Schema.Table Table, Roles Roles, IReadOnlyList<(FieldName Own, FieldName Other)> On);

/// <summary>A field's settings. Null takes the default for its column.</summary>
internal sealed record FieldSettings(string Name, InputPath InputPath)
{
    public string? Column { get; init; }

    public string? Sql { get; init; }

    public FieldName? Path { get; init; }

    public RollupSettings? Rollup { get; init; }

    public bool IsColumn => Sql is null && !IsRelated;

    public bool IsRelated => Path is not null || Rollup is not null;

    public string? Label { get; init; }

    public string? Group { get; init; }

    public bool IsHidden { get; init; }

    public Roles Roles { get; init; } = Roles.Anyone;

    public bool? IsFilterable { get; init; }

    public bool? IsSortable { get; init; }

    public bool? IsSearchable { get; init; }

    public EditingSettings Editing { get; init; }

    /// <summary>Whether an edit step accepts the field's value when the field has no writable column.</summary>
    public bool HasSetter { get; init; }

    /// <summary>Maps the column's type to the field's type, if the application converts its values.</summary>
    public Func<Schema.DataType, Schema.DataType>? Convert { get; init; }

    /// <inheritdoc cref="Field.IsRequiredByModel"/>
    public bool IsRequiredByModel { get; init; }

    public bool IgnoresAccents { get; init; }

    public string? TextSearchConfig { get; init; }

    public string? Collation { get; init; }

    public IReadOnlyList<FieldOption>? Options { get; init; }

    public IReadOnlyList<FieldVariable> Variables { get; init; } = [];
}
