using System.Text.Json;
using GridApi.Core.Queries;
using GridApi.Core.Schema;

namespace GridApi.Postgres.Windows;

/// <summary>What a reply says beside its rows. Each member is null where it was not asked for.</summary>
/// <param name="Totals">A JSON object.</param>
/// <param name="Pivot">The pivot's columns, in order.</param>
internal sealed record Summary(byte[]? Totals, IReadOnlyList<GroupColumn>? Pivot);

/// <summary>A member of a group's row: an aggregate over the group, or over its rows with one pivot key.</summary>
internal sealed record GroupColumn(string Name, BoundAggregate Aggregate, PivotKey? Key = null);

/// <summary>A value for each field of a pivot.</summary>
internal sealed record PivotKey(IReadOnlyList<PivotPart> Parts);

/// <summary>One value of a pivot's key.</summary>
/// <param name="Type">The type of its literal.</param>
/// <param name="Literal">As PostgreSQL reads it; null for null.</param>
/// <param name="Value">As it is served.</param>
/// <param name="Text">As a header shows it.</param>
internal sealed record PivotPart(DataType Type, string? Literal, JsonElement Value, string Text)
{
    /// <summary>As it stands in a column's name. No other value under the same outer ones has it.</summary>
    public string Label { get; init; } = Text;

    /// <summary>Its label among the field's options; null where it is none of them.</summary>
    public string? OptionLabel { get; init; }
}
