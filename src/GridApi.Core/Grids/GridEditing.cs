using System.Text.RegularExpressions;
using GridApi.Core.Filters;
using GridApi.Core.Input;
using GridApi.Core.Schema;
using GridApi.Core.Values;

namespace GridApi.Core.Grids;

/// <summary>What may be written to an editable grid.</summary>
/// <param name="Table">What the database allows.</param>
/// <param name="Fields">By the field's name. A field that is not here is read-only.</param>
/// <param name="Version">Each row's <c>_version</c>. Its column is one that the row source adds.</param>
/// <param name="When">What a row must match to be changed or deleted.</param>
internal sealed record GridEditing(
    TableWriteInfo Table, IReadOnlyDictionary<string, FieldEditing> Fields, Field Version, EditableWhen? When)
{
    /// <summary>Whether the caller lacks the grid's write role.</summary>
    public bool LacksRole { get; init; }

    /// <summary>The fields that are read-only because the caller lacks their write role.</summary>
    public IReadOnlyList<string> FieldsLackingRole { get; init; } = [];

    public bool CanInsert => Fields.Values.Any(rules => rules.CanInsert);

    public bool CanUpdate => Fields.Values.Any(rules => rules.CanUpdate);

    public bool CanDelete => Table.CanDelete;
}

/// <summary>How one field is written.</summary>
/// <param name="CanInsert">Whether a new row may give it.</param>
/// <param name="CanUpdate">Whether it may be changed.</param>
/// <param name="IsRequired">Whether a new row must give it.</param>
/// <param name="Rules">Its <c>validate</c> setting.</param>
/// <param name="When">What the row must match for it to be changed.</param>
internal sealed record FieldEditing(bool CanInsert, bool CanUpdate, bool IsRequired, CellRules Rules, EditableWhen? When)
{
    /// <summary>The roles of which a writer needs one, or null if no role is needed.</summary>
    public IReadOnlyList<string>? Writers { get; init; }

    /// <summary>Whether it has no writable column, so that an edit step must move its value to another field.</summary>
    public bool NeedsSetter { get; init; }
}

/// <summary>An <c>editableWhen</c> filter, with the unrestricted grid that it is bound on, since a caller may see fewer fields.</summary>
internal sealed record EditableWhen(Filter Filter, Grid Grid)
{
    /// <summary>Whether it holds a caller's claims, so that its texts must match exactly, as a row filter's do.</summary>
    public bool HasClaims { get; init; }
}

internal sealed record CellRules
{
    public bool IsRequired { get; init; }

    public RuleBound? Min { get; init; }

    public RuleBound? Max { get; init; }

    public int? MaxLength { get; init; }

    public RulePattern? Pattern { get; init; }
}

internal sealed record RuleBound(InputValue Setting, Literal Value);

internal sealed record RulePattern(string Setting, Regex WholeText);
