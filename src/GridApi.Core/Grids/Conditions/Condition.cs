using GridApi.Core.Areas;
using GridApi.Core.Filters;
using GridApi.Core.Values;

namespace GridApi.Core.Grids.Conditions;

/// <summary>
/// A filter whose names and values are resolved. A predicate is false for a null cell, and a negation matches exactly the other rows.
/// </summary>
internal abstract record Condition
{
    public static readonly Condition True = new Constant(true);
    public static readonly Condition False = new Constant(false);

    public static Condition All(params IEnumerable<Condition> items) => Join(Junction.And, items);

    public static Condition Any(params IEnumerable<Condition> items) => Join(Junction.Or, items);

    /// <summary>Joins conditions with AND or OR. Nested groups of the same junction are flattened, and constants are folded.</summary>
    public static Condition Join(Junction junction, IEnumerable<Condition> items)
    {
        var neutral = junction is Junction.And;
        var remaining = new List<Condition>();
        var isDecided = false;
        foreach (var item in items)
        {
            // Later items are still bound, so that an error in one is reported.
            isDecided |= item is Constant constant && constant.Value != neutral;
            if (item is LogicalGroup joined && joined.Junction == junction)
            {
                remaining.AddRange(joined.Items);
            }
            else if (item is not Constant)
            {
                remaining.Add(item);
            }
        }

        return remaining switch
        {
            _ when isDecided => new Constant(!neutral),
            [] => new Constant(neutral),
            [var only] => only,
            _ => new LogicalGroup(junction, remaining),
        };
    }

    /// <summary>The conditions that must all hold: those of an AND, or else this one.</summary>
    public IReadOnlyList<Condition> Conjuncts() => this is LogicalGroup { Junction: Junction.And } all ? all.Items : [this];

    public Condition Negate() => this switch
    {
        Constant constant => new Constant(!constant.Value),
        Negation negation => negation.Inner,
        _ => new Negation(this),
    };
}

internal sealed record Constant(bool Value) : Condition;

internal sealed record LogicalGroup(Junction Junction, IReadOnlyList<Condition> Items) : Condition;

internal sealed record Negation(Condition Inner) : Condition;

internal sealed record NullPredicate(Operand Operand) : Condition;

/// <summary>The cell is not null, and holds nothing or, if <see cref="OrWhiteSpace"/>, white space alone.</summary>
internal sealed record EmptyPredicate(Operand Operand, bool OrWhiteSpace) : Condition;

/// <summary>One of <c>eq</c>, <c>lt</c>, <c>le</c>, <c>gt</c> and <c>ge</c>, with a literal or another field.</summary>
internal sealed record Comparison(Operand Operand, Op Op, Value Value, TextRules Rules = default) : Condition;

/// <summary>The cell equals one of the literals, which are all of one type.</summary>
internal sealed record ListPredicate(Operand Operand, IReadOnlyList<Literal> Values, TextRules Rules) : Condition;

/// <summary>The cells equal one of the tuples, whose literals are of one type in each position.</summary>
internal sealed record TupleListPredicate(IReadOnlyList<Operand> Operands, IReadOnlyList<Literal[]> Tuples) : Condition;

/// <summary>The cell is in one of many periods.</summary>
internal sealed record PeriodsPredicate(Operand Operand, IReadOnlyList<Period> Periods) : Condition;

/// <summary>One of <c>contains</c>, <c>startsWith</c>, <c>endsWith</c> and <c>like</c>, with a literal or another field.</summary>
internal sealed record TextPredicate(Operand Operand, Op Op, Value Value, TextRules Rules) : Condition;

/// <summary>An array holds any, or all, of the literals, which are of its element's type.</summary>
internal sealed record ArrayPredicate(Operand Operand, bool NeedsAll, IReadOnlyList<Literal> Values) : Condition;

/// <summary>Some element of an array matches a predicate on an <see cref="ElementOperand"/>.</summary>
internal sealed record ElementPredicate(Operand Operand, Condition Predicate) : Condition;

/// <summary>A range <c>overlaps</c>, is <c>within</c> or <c>contains</c> the span between two bounds.</summary>
internal sealed record RangePredicate(Operand Operand, Op Op, Value Low, Value High, bool IncludesHigh) : Condition;

internal sealed record AreaPredicate(Operand Operand, Area Area, bool NeedsWithin) : Condition;

internal sealed record NearPredicate(Operand Operand, Circle Circle) : Condition;

/// <summary>Some related row matches a predicate. The relation starts where a join ends, or at the grid's own row.</summary>
internal sealed record Exists(Join? From, Relation Relation, Condition Predicate) : Condition;

/// <summary>The row's parent is another row of the grid, and matches a predicate.</summary>
internal sealed record ParentPredicate(Tree Tree, Condition Predicate) : Condition;

/// <summary>
/// The row matches <see cref="Start"/>, or is reached from one that does by repeating <see cref="Step"/> (to the parent or the children)
/// over rows that match <see cref="Through"/>.
/// </summary>
internal sealed record LineagePredicate(Tree Tree, Condition Start, Relation Step, Condition Through) : Condition;

/// <summary>How texts compare. Where <see cref="IgnoreCase"/> is null, the type's own comparison decides.</summary>
internal readonly record struct TextRules(bool? IgnoreCase, bool IgnoreAccents)
{
    public static TextRules Exact => new(IgnoreCase: false, IgnoreAccents: false);

    public static TextRules IgnoringCaseAndAccents => new(IgnoreCase: true, IgnoreAccents: true);

    /// <summary>
    /// Whether case and accents are ignored exactly as a browser grid ignores them, which is narrower than <see cref="TextFolding"/>.
    /// </summary>
    public bool FoldsLikeBrowser { get; init; }

    /// <summary>Whether neither option is set, so that the type's own comparison applies.</summary>
    public bool AreDefault => IgnoreCase is null && !IgnoreAccents;
}
