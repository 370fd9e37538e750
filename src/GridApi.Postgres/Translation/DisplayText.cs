using GridApi.Core.Grids.Conditions;
using GridApi.Core.Schema;
using GridApi.Postgres.Cells;

namespace GridApi.Postgres.Translation;

/// <summary>
/// Writes SQL for a cell's display text, which the text operators match against. A plain cast to text often differs from it.
/// </summary>
internal static class DisplayText
{
    public static string Of(Operand operand, SqlScope scope) => operand.Type switch
    {
        { Conversion: not null } or { IsJsonPart: true } => scope.TextOf(operand),
        { Kind: FieldType.Json } => $"(CASE WHEN NOT {JsonSql.IsNull(operand, scope)} THEN {scope.TextOf(operand)} END)",
        { Kind: FieldType.Decimal } => $"{scope.Comparable(operand)}::text",

        // JSON has ISO 8601, whatever the DateStyle.
        { Kind: FieldType.Date or FieldType.Timestamp } => $"(to_json({scope.Of(operand)}) #>> '{{}}')",
        { Kind: FieldType.Binary } => $@"replace(encode({scope.Of(operand)}, 'base64'), E'\n', '')",
        var type when type.Is("interval") => Interval(scope.Of(operand)),
        { Kind: FieldType.Other } => $"({CellFormats.For(operand.Type).Select(scope.Of(operand))})",
        _ => scope.TextOf(operand),
    };

    /// <summary>The text of <see cref="IntervalFormat"/>, whatever the IntervalStyle. A part after a negative one has a plus.</summary>
    private static string Interval(string cell) => $"""
        (CASE WHEN NOT isfinite({cell}) THEN {cell}::text WHEN {cell} IS NOT NULL THEN (
          SELECT coalesce(string_agg(sign || words, ' ' ORDER BY place), '00:00:00')
          FROM (SELECT place, CASE WHEN amount < 0 THEN '-' WHEN lag(amount) OVER (ORDER BY place) < 0 THEN '+' ELSE '' END AS sign,
                  CASE WHEN place < 4 THEN abs(amount)::int8 || unit || CASE WHEN amount = 1 THEN '' ELSE 's' END
                  ELSE rtrim(rtrim(replace(to_char(clock, 'HH24:MI:SS.US'), '-', ''), '0'), '.') END AS words
                FROM (SELECT {cell} AS whole, {cell} - date_trunc('day', {cell}) AS clock) AS span,
                  LATERAL (VALUES (1, date_part('year', whole), ' year'), (2, date_part('month', whole), ' mon'),
                    (3, date_part('day', whole), ' day'), (4, date_part('epoch', clock), '')) AS part(place, amount, unit)
                WHERE amount <> 0) AS parts) END)
        """;
}
