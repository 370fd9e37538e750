using GridApi.Core.Dialects.Columns;
using GridApi.Core.Filters;
using GridApi.Core.Grids.Contracts;
using GridApi.Core.Input;

namespace GridApi.Core.Clients.Prime;

/// <summary>Translates one constraint that has a value.</summary>
internal sealed class PrimeCondition(InputValue matchMode, InputValue value, DialectContext context)
{
    public static readonly ClientText TextRules = new(IgnoreCase: true, IgnoreAccents: true) { FoldsStrokes = true };

    private static readonly string[] Modes =
    [
        "startsWith", "contains", "notContains", "endsWith", "equals", "notEquals", "in", "notIn", "lt", "lte", "gt", "gte", "between",
        "dateIs", "dateIsNot", "dateBefore", "dateAfter", "is", "isNot", "before", "after",
    ];

    private readonly string mode = matchMode.IsNull ? "startsWith" : matchMode.AsOperator(Modes);

    /// <summary>Whether the browser's own filter would match every row: for an empty list, and for a range that lacks an end.</summary>
    public bool PassesAll => ClientCell.IsEmptyList(value) || (mode is "between" && LacksEnd());

    public static bool IsUnfilled(InputValue value) => value.IsNull || (value.IsString && string.IsNullOrWhiteSpace(value.AsString()));

    public Filter On(ClientColumn column)
    {
        var cell = new ClientCell(column, context);
        return mode switch
        {
            _ when Substring is { } op => cell.Match(op, value, TextRules),
            "notContains" => column.NotAndNotNull(cell.Match(Op.Contains, value, TextRules)),
            "equals" or "is" => cell.EqualTo(value, TextRules),
            "notEquals" or "isNot" => column.Not(cell.EqualTo(value, TextRules)),
            "in" => cell.OneOf(value),
            "notIn" => column.Not(cell.OneOf(value)),
            "lt" or "before" or "dateBefore" => cell.Compare(Op.Lt, value),
            "lte" => cell.Compare(Op.Le, value),
            "gt" or "after" or "dateAfter" => cell.Compare(Op.Gt, value),
            "gte" => cell.Compare(Op.Ge, value),
            "dateIs" => SameDay(cell),
            "dateIsNot" => column.NotAndNotNull(SameDay(cell)),
            _ => Between(cell),
        };
    }

    /// <summary>The global filter, which must hold for one of the searched columns.</summary>
    public Filter OnAny(ClientSearch search) => mode switch
    {
        _ when Substring is { } op => search.Match(op, value, TextRules),
        "equals" => search.Match(Op.Eq, value, TextRules),
        _ => search.Any(matchMode, On),
    };

    private Op? Substring => mode switch
    {
        "startsWith" => Op.StartsWith,
        "contains" => Op.Contains,
        "endsWith" => Op.EndsWith,
        _ => null,
    };

    private bool LacksEnd()
    {
        var (low, high) = ClientCell.ReadRange(value);
        return IsUnfilled(low) || IsUnfilled(high);
    }

    private Filter Between(ClientCell cell)
    {
        var (low, high) = ClientCell.ReadRange(value);
        return cell.Column.All(cell.Compare(Op.Ge, low), cell.Compare(Op.Le, high));
    }

    private LeafFilter SameDay(ClientCell cell)
    {
        if (!cell.Column.IsDateOrTime)
        {
            throw matchMode.Invalid($"'{mode}' applies to dates and timestamps only. Give the table's column a type that suits its field.");
        }

        return cell.Column.Leaf(Op.Eq, cell.AsInstant(value)?.Day ?? value);
    }
}
