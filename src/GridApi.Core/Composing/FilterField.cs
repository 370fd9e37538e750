using GridApi.Core.Composing;
using GridApi.Core.Errors;
using GridApi.Core.Filters;
using GridApi.Core.Input;

namespace GridApi;

/// <summary>
/// A field that waits for its operator. A value is a .NET value, a <see cref="GridFilter.Variable"/>, or another
/// <see cref="GridFilter.Field"/> of the same row. One that cannot be sent throws a <see cref="GridFilterException"/>.
/// </summary>
public sealed class FilterField
{
    private readonly NullValue nullValue;
    private readonly bool? ignoreCase;
    private readonly bool? ignoreAccents;

    internal FilterField(string name, NullValue nullValue, bool? ignoreCase = null, bool? ignoreAccents = null)
    {
        ArgumentNullException.ThrowIfNull(name);
        Name = name;
        this.nullValue = nullValue;
        this.ignoreCase = ignoreCase;
        this.ignoreAccents = ignoreAccents;
    }

    internal string Name { get; }

    private InputPath Path => InputPath.Root[Name];

    /// <summary>Says whether the operator that follows ignores letter case.</summary>
    public FilterField IgnoreCase(bool ignore = true) => new(Name, nullValue, ignore, ignoreAccents);

    /// <summary>Says whether the operator that follows ignores accents.</summary>
    public FilterField IgnoreAccents(bool ignore = true) => new(Name, nullValue, ignoreCase, ignore);

    /// <summary>Equal to the value.</summary>
    public GridFilter Eq(object? value) => Build(Op.Eq, value);

    /// <summary>Not equal to the value, which a null cell is too.</summary>
    public GridFilter Ne(object? value) => Build(Op.Ne, value);

    /// <summary>Less than the value.</summary>
    public GridFilter Lt(object? value) => Build(Op.Lt, value);

    /// <summary>At most the value.</summary>
    public GridFilter Le(object? value) => Build(Op.Le, value);

    /// <summary>Greater than the value.</summary>
    public GridFilter Gt(object? value) => Build(Op.Gt, value);

    /// <summary>At least the value.</summary>
    public GridFilter Ge(object? value) => Build(Op.Ge, value);

    /// <summary>One of the values. An empty list matches nothing, and a null in it matches null cells.</summary>
    public GridFilter In<T>(IEnumerable<T>? values) => Build(Op.In, ListOf(values));

    /// <summary>None of the values.</summary>
    public GridFilter NotIn<T>(IEnumerable<T>? values) => Build(Op.NotIn, ListOf(values));

    /// <summary>From low to high, both included. On an optional field, a null bound leaves that end open.</summary>
    public GridFilter Between(object? low, object? high) => Bounded(Op.Between, low, high);

    /// <summary>Exactly the rows that <see cref="Between"/> does not match.</summary>
    public GridFilter NotBetween(object? low, object? high) => Bounded(Op.NotBetween, low, high);

    /// <summary>Text that holds the value, ignoring case, or a range that holds it.</summary>
    public GridFilter Contains(object? value) => Build(Op.Contains, value);

    /// <summary>Exactly the rows that <see cref="Contains"/> does not match.</summary>
    public GridFilter NotContains(object? value) => Build(Op.NotContains, value);

    /// <summary>Text that starts with the value, ignoring case.</summary>
    public GridFilter StartsWith(object? value) => Build(Op.StartsWith, value);

    /// <summary>Text that ends with the value, ignoring case.</summary>
    public GridFilter EndsWith(object? value) => Build(Op.EndsWith, value);

    /// <summary>Text that fits a pattern with <c>%</c> and <c>_</c>, ignoring case.</summary>
    public GridFilter Like(object? value) => Build(Op.Like, value);

    /// <summary>Full-text search in a text or a <c>tsvector</c>, in the syntax of <c>websearch_to_tsquery</c>.</summary>
    public GridFilter Matches(object? value) => Build(Op.Matches, value);

    /// <summary>An array with at least one of the values.</summary>
    public GridFilter HasAny<T>(IEnumerable<T>? values) => Build(Op.HasAny, ListOf(values));

    /// <summary>An array with all of the values.</summary>
    public GridFilter HasAll<T>(IEnumerable<T>? values) => Build(Op.HasAll, ListOf(values));

    /// <summary>An array with none of the values.</summary>
    public GridFilter HasNone<T>(IEnumerable<T>? values) => Build(Op.HasNone, ListOf(values));

    /// <summary>A range that shares a value with this one.</summary>
    public GridFilter Overlaps(object? low, object? high) => Pair(Op.Overlaps, low, high);

    /// <summary>A range that lies inside this one.</summary>
    public GridFilter Within(object? low, object? high) => Pair(Op.Within, low, high);

    /// <summary>A shape inside the area, which is given as for <see cref="GridFilter.Area"/>.</summary>
    public GridFilter Within(object? area) => Build(Op.Within, area is null ? null : FilterValues.Area(area, Path));

    /// <summary>A shape that touches the area, which is given as for <see cref="GridFilter.Area"/>.</summary>
    public GridFilter Intersects(object? area) => Build(Op.Intersects, area is null ? null : FilterValues.Area(area, Path));

    /// <summary>A null cell.</summary>
    public GridFilter IsNull() => Is(Op.IsNull.Name());

    /// <summary>A cell that is not null.</summary>
    public GridFilter IsNotNull() => Is(Op.IsNotNull.Name());

    /// <summary>Null, empty text or an empty array.</summary>
    public GridFilter IsEmpty() => Is(Op.IsEmpty.Name());

    /// <summary>Neither null nor empty.</summary>
    public GridFilter IsNotEmpty() => Is(Op.IsNotEmpty.Name());

    /// <summary>Null, empty or only white space.</summary>
    public GridFilter IsBlank() => Is(Op.IsBlank.Name());

    /// <summary>Neither null, empty nor only white space.</summary>
    public GridFilter IsNotBlank() => Is(Op.IsNotBlank.Name());

    /// <summary>A shape at most that far from a point.</summary>
    public GridFilter Near(double longitude, double latitude, double meters)
    {
        if (!double.IsFinite(longitude) || !double.IsFinite(latitude) || !double.IsFinite(meters))
        {
            throw new GridFilterException(Path, "The point or the distance is not a number. Give finite numbers.");
        }

        return Build(Op.Near, InputValue.Of(new { point = new[] { longitude, latitude }, meters }, Path).Json);
    }

    /// <summary>On a to-many relation: some related row matches the filter. Without a filter, there is a related row.</summary>
    public GridFilter Any(GridFilter? filter = null) => Leaf("any", filter);

    /// <summary>On a to-many relation: no related row matches the filter. Without a filter, there is no related row.</summary>
    public GridFilter None(GridFilter? filter = null) => Leaf("none", filter);

    /// <summary>An operator that takes no value, by its name.</summary>
    public GridFilter Is(string op) => Leaf(op, null);

    /// <summary>An operator by its name, such as one that the application adds.</summary>
    public GridFilter Is(string op, object? value)
    {
        if (FilterValues.Of(value, Path) is { } converted)
        {
            return Leaf(op, converted);
        }

        return nullValue switch
        {
            NullValue.DropsOut => GridFilter.Empty,
            NullValue.MatchesNull => Operators.Find(op) is { } known && known != known.Positive() ? IsNotNull() : IsNull(),
            _ => throw new GridFilterException(Path, "The value is null. Use IsNull(), or start with Optional() to let it drop out."),
        };
    }

    // A string is a list of characters to the compiler, but one value to whoever passes it.
    private static List<object?>? ListOf<T>(IEnumerable<T>? values) => values is string text ? [text] : values?.Cast<object?>().ToList();

    private GridFilter Build(Op op, object? value) => Is(op.Name(), value);

    private GridFilter Bounded(Op op, object? low, object? high)
    {
        if (nullValue is NullValue.IsRejected || (low is null) == (high is null))
        {
            return Pair(op, low, high);
        }

        var inside = low is null ? Le(high) : Ge(low);
        return op is Op.Between ? inside : GridFilter.Not(inside);
    }

    private GridFilter Pair(Op op, object? low, object? high)
    {
        if ((low is null) != (high is null))
        {
            throw new GridFilterException(Path, $"One bound is null, and '{op.Name()}' needs both here. Give both.");
        }

        return Build(op, low is null ? null : new[] { low, high });
    }

    private GridFilter Leaf(string op, object? value) =>
        GridFilter.Read(new { field = Name, op, value, ignoreCase, ignoreAccents }, Path);
}
