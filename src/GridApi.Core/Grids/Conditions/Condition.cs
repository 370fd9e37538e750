using GridApi.Core.Areas;
using GridApi.Core.Filters;
using GridApi.Core.Values;

namespace GridApi.Core.Grids.Conditions;

/// <summary>A filter whose names and values are resolved. A test is false for a null cell, and a negation is exactly the rest.</summary>
internal abstract record Condition
{
    public static readonly Condition True = new Constant(true);
    public static readonly Condition False = new Constant(false);

    public static Condition All(params IEnumerable<Condition> items) => Join(Junction.And, items);

    public static Condition Any(params IEnumerable<Condition> items) => Join(Junction.Or, items);

    public static Condition Join(Junction junction, IEnumerable<Condition> items)
    {
        var neutral = junction is Junction.And;
        var kept = new List<Condition>();
        var isDecided = false;
        foreach (var item in items)
        {
            // Later items are still bound, so that a fault in one is reported.
            isDecided |= item is Constant constant && constant.Value != neutral;
            if (item is Joined joined && joined.Junction == junction)
            {
                kept.AddRange(joined.Items);
            }
            else if (item is not Constant)
            {
                kept.Add(item);
            }
        }

        return isDecided ? new Constant(!neutral) : kept switch
        {
            [] => new Constant(neutral),
            [var only] => only,
            _ => new Joined(junction, kept),
        };
    }

    /// <summary>The conditions that must all hold: those of an AND, or else this one.</summary>
    public IReadOnlyList<Condition> Parts() => this is Joined { Junction: Junction.And } all ? all.Items : [this];

    public Condition Negate() => this switch
    {
        Constant constant => new Constant(!constant.Value),
        Negation negation => negation.Inner,
        _ => new Negation(this),
    };
}

internal sealed record Constant(bool Value) : Condition;

internal sealed record Joined(Junction Junction, IReadOnlyList<Condition> Items) : Condition;

internal sealed record Negation(Condition Inner) : Condition;

internal sealed record NullTest(Operand Operand) : Condition;

/// <summary>The cell is not null, and holds nothing or, if <see cref="OrWhiteSpace"/>, white space alone.</summary>
internal sealed record EmptyTest(Operand Operand, bool OrWhiteSpace) : Condition;

/// <summary>One of <c>eq</c>, <c>lt</c>, <c>le</c>, <c>gt</c> and <c>ge</c>, with a literal or another field.</summary>
internal sealed record Comparison(Operand Operand, Op Op, Value Value, TextRules Rules = default) : Condition;

/// <summary>The cell equals one of the literals, which are all of one type.</summary>
internal sealed record ListTest(Operand Operand, IReadOnlyList<Literal> Values, TextRules Rules) : Condition;

/// <summary>The cells equal one of the tuples, whose literals are of one type in each position.</summary>
internal sealed record TupleListTest(IReadOnlyList<Operand> Operands, IReadOnlyList<Literal[]> Tuples) : Condition;

/// <summary>The cell is in one of many periods.</summary>
internal sealed record PeriodsTest(Operand Operand, IReadOnlyList<Period> Periods) : Condition;

/// <summary>One of <c>contains</c>, <c>startsWith</c>, <c>endsWith</c> and <c>like</c>, with a literal or another field.</summary>
internal sealed record TextTest(Operand Operand, Op Op, Value Value, TextRules Rules) : Condition;

/// <summary>An array holds any, or all, of the literals, which are of its element's type.</summary>
internal sealed record ArrayTest(Operand Operand, bool NeedsAll, IReadOnlyList<Literal> Values) : Condition;

/// <summary>Some element of an array passes a test of an <see cref="ElementOperand"/>.</summary>
internal sealed record ElementTest(Operand Operand, Condition Test) : Condition;

/// <summary>A range <c>overlaps</c>, is <c>within</c> or <c>contains</c> the span between two bounds.</summary>
internal sealed record RangeTest(Operand Operand, Op Op, Value Low, Value High, bool IncludesHigh) : Condition;

internal sealed record AreaTest(Operand Operand, Area Area, bool NeedsWithin) : Condition;

internal sealed record NearTest(Operand Operand, Circle Circle) : Condition;

/// <summary>Some related row passes a test on its own grid. The relation starts where a join ends, or at the grid's own row.</summary>
internal sealed record Exists(Join? From, Relation Relation, Condition Test) : Condition;

/// <summary>The row's parent is another row of the grid, and passes a test.</summary>
internal sealed record ParentTest(Tree Tree, Condition Test) : Condition;

/// <summary>
/// The row passes <see cref="Start"/>, or steps lead to it from one that does, over rows that pass <see cref="Through"/>.
/// </summary>
internal sealed record LineageTest(Tree Tree, Condition Start, Relation Step, Condition Through) : Condition;

/// <summary>How texts compare. Where <see cref="IgnoreCase"/> is null, the type's own comparison decides.</summary>
internal readonly record struct TextRules(bool? IgnoreCase, bool IgnoreAccents)
{
    /// <summary>Whether case and accents fold as in a client's dialect, and not by all of <see cref="TextFolding"/>.</summary>
    public bool IsDialect { get; init; }

    public bool AreOwn => IgnoreCase is null && !IgnoreAccents;
}
