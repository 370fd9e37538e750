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

    /// <summary>The request's services, for the host's edit steps.</summary>
    public IServiceProvider? Services { get; init; }
}

/// <summary>One row's change, with its names resolved and its values still as they were sent.</summary>
/// <param name="Action">What to do.</param>
/// <param name="Key">Null for an insert.</param>
/// <param name="Cells">Empty for a delete.</param>
/// <param name="Place">Where its values are, or would be.</param>
internal sealed record Change(ChangeAction Action, SentKey? Key, IReadOnlyList<SentCell> Cells, Place Place)
{
    /// <summary>Null where any version of the row will do.</summary>
    public SentVersions? Versions { get; init; }

    /// <summary>Where a field's value was sent, or should have been.</summary>
    public Place PlaceOf(Field field) => Cells.FirstOrDefault(cell => cell.Field.Name == field.Name)?.Value.Place ?? Place[field.Name];
}

internal sealed record SentCell(Field Field, Sent Value);

/// <summary>The test that finds a row, and the key as text, for errors and for the order of locks.</summary>
internal sealed record SentKey(Condition Test, string Text, Place Place)
{
    /// <summary>A value for each of the key's fields. Empty for a key that no row can have.</summary>
    public IReadOnlyList<Literal> Parts { get; init; } = [];

    public static SentKey Of(IReadOnlyList<Literal> parts, Grid grid, Place place) => new(
        KeyBinder.Test(parts, grid),
        parts is [var only] ? only.Text : Sent.Of(parts.Select(part => part.Text), place).Json.GetRawText(),
        place)
    {
        Parts = parts,
    };
}

/// <summary>The row must have one of these.</summary>
internal sealed record SentVersions(IReadOnlyList<string> Accepted, Place Place);
