using System.Text.Json;
using GridApi.Core.Errors;
using GridApi.Core.Filters;
using GridApi.Core.Grids.Contracts;
using GridApi.Core.Input;
using GridApi.Core.Schema;
using NodaTime;

namespace GridApi.Core.Dialects.Columns;

/// <summary>
/// The comparisons that TanStack Table, the Prime tables and DataTables share. They never send a column's type, and compare whatever
/// a cell holds as JavaScript does: numbers by value, dates as instants and anything as text.
/// </summary>
internal sealed class ClientCell(ClientColumn column, DialectContext context)
{
    public ClientColumn Column => column;

    /// <summary>The zone in which a day without a time starts.</summary>
    public DateTimeZone DayZone { get; init; } = context.Zone;

    public bool IsArray => column.Type.Kind is FieldType.Array;

    /// <summary>Finds the filterable field of a condition.</summary>
    public static ClientColumn FindColumn(FieldName name, InputPath path, InputValue op, DialectContext context) =>
        new(name, context.Find(name), path, op);

    public static bool IsEmptyList(InputValue value) => value.IsArray && value.Json.GetArrayLength() == 0;

    /// <summary>The two ends of a range. An end that the list lacks is missing.</summary>
    public static (InputValue Low, InputValue High) ReadRange(InputValue range)
    {
        if (!range.IsArray || range.Json.GetArrayLength() > 2)
        {
            throw range.Expected("a range: [low, high]");
        }

        InputValue End(int index) => new(index < range.Json.GetArrayLength() ? range.Json[index] : default, range.Path[index]);
        return (End(0), End(1));
    }

    public Filter Nothing() => context.Constant(column.Path, matchesAll: false);

    /// <summary>Matches the cell's text.</summary>
    public Filter Match(Op op, InputValue value, ClientText rules) => rules.Match(column, op, value) ?? Nothing();

    /// <summary>
    /// Equality with one value. On a number column, text that is not a number matches nothing, since the user may still be typing.
    /// </summary>
    public Filter EqualTo(InputValue value, ClientText rules) => column.Type.Kind switch
    {
        _ when value.IsArray || value.IsObject => throw value.Expected("a single value"),
        _ when column.IsNumber => IsNumber(value) ? column.Leaf(Op.Eq, value) : Nothing(),
        _ when column.IsDateOrTime => Compare(Op.Eq, value),
        FieldType.Boolean when value.IsString => Match(Op.Eq, value, new(IgnoreCase: true)),
        FieldType.Json when !value.IsString => column.Leaf(Op.Eq, value),
        FieldType.Text or FieldType.Enum or FieldType.Json or FieldType.Uuid when rules.IgnoreCase || rules.IgnoreAccents =>
            Match(Op.Eq, value, rules),
        _ => column.OneOf([value], value, ignoreCase: false),
    };

    /// <summary>The cell, or an element of it, is exactly one of a list's values. A single value counts as a list of one.</summary>
    public Filter OneOf(InputValue list)
    {
        IEnumerable<InputValue> values = list.IsArray ? list.Items() : [list];
        return column.OneOf([.. values.Where(value => !column.IsNumber || !value.IsString || IsNumber(value))], list, ignoreCase: false);
    }

    /// <summary>One of <c>eq</c>, <c>lt</c>, <c>le</c>, <c>gt</c> and <c>ge</c>. The binder rejects a value of another type.</summary>
    public Filter Compare(Op op, InputValue value) => AsInstant(value)?.Compare(column, op) ?? column.CompareNumber(op, value);

    /// <summary>The value as an instant, or null if it is not a date or the column holds no dates.</summary>
    public ClientInstant? AsInstant(InputValue value) => column.IsDateOrTime ? ClientInstant.Read(value, context.Zone, DayZone) : null;

    /// <summary>Whether both ends are numbers or dates, and the first is the greater.</summary>
    public bool IsReversed(InputValue low, InputValue high) => Magnitude(low) > Magnitude(high);

    private double? Magnitude(InputValue value)
    {
        if (column.IsDateOrTime)
        {
            return AsInstant(value)?.Milliseconds;
        }

        return IsNumber(value) && ClientColumn.AsNumber(value).Json.TryGetDouble(out var number) ? number : null;
    }

    private static bool IsNumber(InputValue value) => ClientColumn.AsNumber(value).Kind is JsonValueKind.Number;
}
