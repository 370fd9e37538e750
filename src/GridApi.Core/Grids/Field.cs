using System.Text.Json;
using GridApi.Core.Input;
using GridApi.Core.Schema;

namespace GridApi.Core.Grids;

/// <summary>A column, a computed value, a path or a rollup, as a grid serves it.</summary>
internal sealed record Field
{
    public required string Name { get; init; }

    public required string Label { get; init; }

    public string? Group { get; init; }

    /// <summary>The database comment on its column.</summary>
    public string? Description { get; init; }

    /// <summary>The name of its column; null for any other kind of field.</summary>
    public string? Column { get; init; }

    public Computation? Computation { get; init; }

    public FieldPath? Path { get; init; }

    public Rollup? Rollup { get; init; }

    /// <summary>For the hidden field that a nearest-first sort orders by, the distance that it holds.</summary>
    public Distance? Distance { get; init; }

    /// <summary>For a field that is selected only to fill <c>_labels</c>, the foreign key whose label it holds.</summary>
    public Reference? LabelOf { get; init; }

    public required DataType Type { get; init; }

    public required bool IsNullable { get; init; }

    /// <summary>
    /// Whether an application's model allows no null in it, as in a subtype's member. Its column may, so SQL must not rely on this.
    /// </summary>
    public bool IsRequiredByModel { get; init; }

    /// <summary>The most characters that its column takes.</summary>
    public int? MaxLength { get; init; }

    /// <summary>How full-text search reads it; null unless it is a text or a <c>tsvector</c>.</summary>
    public TextSearch? TextSearch { get; init; }

    /// <summary>The column's own collation.</summary>
    public Collation? Collation { get; init; }

    /// <summary>The field's <c>collation</c> setting.</summary>
    public Collation? SortCollation { get; init; }

    /// <summary>
    /// The roles needed to read it: one from each list. There is a list for the field itself, and for each field that it is built on.
    /// </summary>
    public IReadOnlyList<IReadOnlyList<string>> ReaderRoles { get; init; } = [];

    /// <summary>The relations that are followed to find its cell.</summary>
    public IEnumerable<Relation> Relations => this switch
    {
        { Path: { } path } => [.. path.Join?.Steps.Select(step => step.Relation) ?? [], .. path.Source.Relations],
        { Rollup: { } rollup } => [rollup.Relation, .. rollup.Source?.Relations ?? []],
        _ => [],
    };

    public bool IsFilterable { get; init; } = true;

    public bool IsSortable { get; init; } = true;

    public bool IsSearchable { get; init; }

    /// <summary>Whether a search word that is a whole UUID is compared with this field.</summary>
    public bool IsSearchedByUuid { get; init; }

    /// <summary>Whether a quick filter may search it although it is not text, such as a number or a date.</summary>
    public bool IsSearchableByType { get; init; }

    /// <summary>Whether the text operators and search ignore accents unless a leaf says otherwise.</summary>
    public bool IgnoresAccents { get; init; }

    /// <summary>The fixed values that a filter editor offers: those in the settings, an enum's labels or a check's list.</summary>
    public IReadOnlyList<FieldOption> Options { get; init; } = [];

    /// <summary>
    /// The variables that filters on this field may use besides the built-in ones: those of the settings, then the application's.
    /// </summary>
    public IReadOnlyList<FieldVariable> Variables { get; init; } = [];
}

/// <summary>An SQL expression from the settings, and a name for it that no column of the table has.</summary>
internal sealed record Computation(string Sql, string Alias);

internal sealed record FieldOption(JsonElement Value, string Label);

/// <summary>A name for one value or a list of values.</summary>
internal sealed record FieldVariable(string Name, InputValue Value)
{
    public string Label { get; init; } = Name;

    /// <summary>For a variable that the application adds, computes its value from a request's services and time.</summary>
    public Func<IServiceProvider, DateTimeOffset, object?>? Compute { get; init; }
}
