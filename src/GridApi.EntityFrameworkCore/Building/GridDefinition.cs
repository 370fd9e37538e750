using GridApi.Core.Errors;
using Microsoft.EntityFrameworkCore;

namespace GridApi.EntityFrameworkCore.Building;

/// <summary>One grid as it was configured with the builder. Members are named by their C# paths, such as <c>Address.City</c>.</summary>
internal sealed class GridDefinition(string name, Type rowType, Func<DbContext, IQueryable> query)
{
    public string Name => name;

    public Type RowType => rowType;

    public Func<DbContext, IQueryable> Query => query;

    /// <summary>Whether it is an entity type's set, and so has the same shape for every request.</summary>
    public bool IsWholeSet { get; init; }

    public Dictionary<string, FieldDefinition> Fields { get; } = [];

    /// <summary>The only members that are shown, or null to show all that nothing hides.</summary>
    public List<string>? OnlyFields { get; set; }

    public List<ComputedDefinition> Computed { get; } = [];

    public List<RelationDefinition> Relations { get; } = [];

    /// <summary>The types of exception whose messages are meant for callers.</summary>
    public List<Type> RejectionTypes { get; set; } = [];

    public bool BreaksTiesAscending { get; set; }

    public GridFilter? EditableWhen { get; set; }

    public IReadOnlyList<string>? Key { get; set; }

    /// <summary>The default sort. Each step names a member by its C# path, or else a field as a request does.</summary>
    public List<(GridSort Step, bool IsMemberPath)> Sort { get; } = [];

    public string? Parent { get; set; }

    public string? TreeLabel { get; set; }

    public string? Display { get; set; }

    public AccessDefinition Access { get; } = new();

    public LimitChanges Limits { get; init; } = new();

    public List<RollupDefinition> Rollups { get; } = [];

    public double StaleSeconds { get; set; }

    public bool ShowsSql { get; set; }

    public InputPath Path => BuilderErrors.At($"Grid {ErrorText.Quote(name ?? "")}");

    /// <summary>Whether the path is the outer member itself, or a member inside it.</summary>
    public static bool Covers(string outer, string path) => path == outer || path.StartsWith(outer + ".", StringComparison.Ordinal);

    /// <summary>The member's own settings, then those of the members that hold it.</summary>
    public List<FieldDefinition> SettingsAlong(string path) =>
        [.. Fields.Where(entry => Covers(entry.Key, path)).OrderByDescending(entry => entry.Key.Length).Select(entry => entry.Value)];

    /// <summary>Whether the member is hidden by its own settings, by those of a member that holds it, or by not being listed.</summary>
    public bool Hides(string path) => SettingsAlong(path).Exists(field => field.IsHidden)
        || (OnlyFields?.Exists(listed => Covers(listed, path)) is false && !Computed.Exists(field => field.Name == path));

    /// <summary>Whether the builder names this very member, which shows it even if it is hidden by default.</summary>
    public bool Names(string path) => Fields.ContainsKey(path) || OnlyFields?.Contains(path) is true;

    public InputPath PathOf(string field) => BuilderErrors.At($"Grid {ErrorText.Quote(name)}, field {ErrorText.Quote(field)}");

    public SetupException Error(string message, Exception? cause = null) => new(Path.Locate(message).ReplaceLineEndings(" "), cause);
}

/// <summary>A rollup as it was configured with the builder. The relation and the related rows' member are C# paths.</summary>
internal sealed record RollupDefinition(string Name, string Relation, string Function, string? Member, FieldDefinition Field);

/// <summary>A field as it was configured with the builder. A null setting takes the default for the field's type.</summary>
internal sealed class FieldDefinition
{
    public string? Label { get; set; }

    public bool IsHidden { get; set; }

    public bool? IsFilterable { get; set; }

    public bool? IsSortable { get; set; }

    public bool? IsSearchable { get; set; }

    /// <summary>Whether it is served as its column holds it, whatever its converter.</summary>
    public bool IsStored { get; set; }

    public string? Group { get; set; }

    public bool IgnoresAccents { get; set; }

    public string? Collation { get; set; }

    public string? TextSearchConfig { get; set; }

    public List<(object? Value, string? Label)>? Options { get; set; }

    public Dictionary<string, object> Variables { get; } = [];

    public GridFilter? EditableWhen { get; set; }

    /// <summary>The rules for new values, by their names in the setting <c>validate</c>.</summary>
    public Dictionary<string, object> Rules { get; } = [];

    public AccessDefinition Access { get; } = new();
}
