using GridApi.Core.Binding;
using GridApi.Core.Errors;
using GridApi.Core.Grids;
using GridApi.Core.Grids.Conditions;
using GridApi.Core.Input;
using GridApi.Core.Schema;
using GridApi.Core.Values;
using NodaTime;

namespace GridApi.Core.Editing;

/// <summary>Changes to one grid, of which all are stored or none.</summary>
internal sealed record EditRequest(IReadOnlyList<Change> Changes, DateTimeZone Zone, bool IsDryRun)
{
    /// <summary>Whether each row in the answer gets an <c>_id</c>.</summary>
    public bool HasRowIds { get; init; }

    /// <summary>The request's services, for the application's edit steps.</summary>
    public IServiceProvider? Services { get; init; }
}

/// <summary>One row's change, with its names resolved and its values not yet parsed.</summary>
/// <param name="Action">What to do.</param>
/// <param name="Key">Null for an insert.</param>
/// <param name="Cells">Empty for a delete.</param>
/// <param name="Path">The path of its values in the request, whether or not it has any.</param>
internal sealed record Change(ChangeAction Action, InputKey? Key, IReadOnlyList<InputCell> Cells, InputPath Path)
{
    /// <summary>The versions that the row must have, for optimistic concurrency. Null where any version will do.</summary>
    public ExpectedVersions? Versions { get; init; }

    /// <summary>The path of a field's value in the request, or the path that it would have if it is missing.</summary>
    public InputPath PathOf(Field field) => Cells.FirstOrDefault(cell => cell.Field.Name == field.Name)?.Value.Path ?? Path[field.Name];
}

internal sealed record InputCell(Field Field, InputValue Value);

/// <summary>A row's key: the predicate that finds the row, and the key as text, for errors and for the order of locks.</summary>
internal sealed record InputKey(Condition Predicate, string Text, InputPath Path)
{
    /// <summary>A value for each of the key's fields. Empty for a key that no row can have.</summary>
    public IReadOnlyList<Literal> Parts { get; init; } = [];

    public static InputKey Of(IReadOnlyList<Literal> parts, Grid grid, InputPath path) => new(
        KeyBinder.HasKey(parts, grid),
        parts is [var only] ? only.Text : InputValue.Of(parts.Select(part => part.Text), path).Json.GetRawText(),
        path)
    {
        Parts = parts,
    };
}

/// <summary>The row versions that a change accepts. The row must have one of them.</summary>
internal sealed record ExpectedVersions(IReadOnlyList<string> Accepted, InputPath Path);
