using System.Linq.Expressions;
using GridApi.Core.Composing;

namespace GridApi;

/// <summary>One step of a sort.</summary>
/// <param name="Field">A field or a path.</param>
/// <param name="Descending">Whether the greatest comes first.</param>
public sealed record GridSort(string Field, bool Descending = false)
{
    /// <summary>Whether rows without a value come first or last. If it is not set, they go where a request's default puts them.</summary>
    public bool? NullsFirst { get; init; }

    /// <summary>Whether a number is sorted by its absolute value.</summary>
    public bool Absolute { get; init; }

    private (double Longitude, double Latitude)? Place { get; init; }

    private string? Words { get; init; }

    /// <summary>Sorts by a member of the row type, as in <c>GridSort.By&lt;Order&gt;(o => o.Total, descending: true)</c>.</summary>
    public static GridSort By<TRow>(Expression<Func<TRow, object?>> member, bool descending = false) =>
        new(MemberNames.Of(member), descending);

    /// <summary>Sorts by the distance from a place, the nearest first.</summary>
    /// <param name="field">A geometry field.</param>
    /// <param name="longitude">In WGS 84 degrees.</param>
    /// <param name="latitude">In WGS 84 degrees.</param>
    public static GridSort Near(string field, double longitude, double latitude)
    {
        if (!double.IsFinite(longitude) || !double.IsFinite(latitude))
        {
            throw new ArgumentException("A place needs a finite longitude and latitude.");
        }

        return new(field) { Place = (longitude, latitude) };
    }

    /// <summary>Sorts by how well a field matches a full-text query, the best first.</summary>
    /// <param name="field">A text or <c>tsvector</c> field.</param>
    /// <param name="words">The query, as the operator <c>matches</c> takes it.</param>
    public static GridSort Rank(string field, string words)
    {
        ArgumentNullException.ThrowIfNull(words);
        return new(field, Descending: true) { Words = words };
    }

    /// <summary>The item of a request's <c>sort</c> that says the same.</summary>
    internal object ToItem() => new
    {
        Field,
        Direction = Descending ? "desc" : "asc",
        Nulls = NullsFirst switch { true => "first", false => "last", null => null },
        Absolute = Absolute ? true : (bool?)null,
        Near = Place is var (longitude, latitude) ? new[] { longitude, latitude } : null,
        Rank = Words,
    };
}
