using GridApi.Core.Errors;
using GridApi.Core.Grids.Conditions;
using GridApi.Core.Input;
using GridApi.Core.Schema;

namespace GridApi.Core.Grids.Aggregates;

/// <summary>An aggregate function, such as <c>sum</c>: it reduces a field's cells in a group to one value.</summary>
internal abstract class Aggregate(string name, string applicableTypes)
{
    public static readonly IReadOnlyList<Aggregate> All =
    [
        new Sum(), new Average(), new MinMax("min"), new MinMax("max"), new Count("count"), new CountDistinct(), new Median(),
        new CountBoolean("countTrue", true), new CountBoolean("countFalse", false),
        new FirstLast("first", isLast: false), new FirstLast("last", isLast: true),
    ];

    public string Name => name;

    /// <summary>The types of field that it applies to, in words for an error message.</summary>
    public string ApplicableTypes => applicableTypes;

    /// <summary>
    /// Whether its value for a group can be merged from those of the subgroups, since it uses only <see cref="IAggregation.Mergeable"/>.
    /// </summary>
    public virtual bool IsDecomposable => true;

    /// <summary>Finds the first known aggregate of that name.</summary>
    public static Aggregate Read(InputValue name, IReadOnlyList<Aggregate> known)
    {
        var text = name.AsString(expected: "a function, such as 'sum'");
        return known.FirstOrDefault(aggregate => InputValue.SameName(text, aggregate.Name))
            ?? throw name.Invalid(ErrorText.Unknown("function", text, known.Select(aggregate => aggregate.Name).Distinct()));
    }

    /// <summary>The operand that it aggregates for a field, or null if it does not apply to the field's type.</summary>
    public abstract Operand? InputOf(Operand field);

    public abstract DataType ResultOf(DataType input);

    public abstract string ToSql(IAggregation sql);
}

/// <summary>The SQL that an aggregate is built from. Each call covers the rows of one group, of one pivot cell or of the totals.</summary>
internal interface IAggregation
{
    DataType Type { get; }

    /// <summary>The SQL of the aggregated value in one row.</summary>
    string Cell { get; }

    /// <summary><see cref="Cell"/> under the collation that its field sorts by.</summary>
    string SortedCell { get; }

    /// <summary>A call of an SQL aggregate whose results for subgroups can be combined by the function <c>merge</c>.</summary>
    string Mergeable(string function, string argument, string merge);

    /// <summary>A call of an SQL aggregate that cannot be merged from subgroups, such as a median.</summary>
    string OverAllRows(string aggregateCall);

    /// <summary>The cell of the first or the last row, by the grid's key.</summary>
    string FirstOrLast(bool isLast);
}
