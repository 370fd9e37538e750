using System.Linq.Expressions;
using System.Text.Json;
using GridApi.Core.Composing;
using GridApi.Core.Dialects.Gridless;
using GridApi.Core.Errors;
using GridApi.Core.Filters;
using GridApi.Core.Input;

namespace GridApi;

public sealed partial class GridFilter
{
    /// <summary>
    /// Starts a condition on a field, a path or a relation. A null value is rejected, so it cannot drop out by mistake.
    /// </summary>
    public static FilterField Field(string name) => new(name, NullValue.IsRejected);

    /// <summary>Starts a condition on a member of the row type, as in <c>Field&lt;Order&gt;(o => o.Address.City).Eq("Cork")</c>.</summary>
    /// <exception cref="ArgumentException">The lambda is not a chain of members.</exception>
    public static FilterField Field<TRow>(Expression<Func<TRow, object?>> member) => Field(MemberNames.Of(member));

    /// <summary>Starts a condition that is <see cref="Empty"/> when its value is null.</summary>
    /// <param name="name">A field or a path.</param>
    /// <param name="testForNull">Makes a null value mean <c>isNull</c>, or <c>isNotNull</c> with a negative operator.</param>
    public static FilterField Optional(string name, bool testForNull = false) =>
        new(name, testForNull ? NullValue.MatchesNull : NullValue.DropsOut);

    /// <summary>Matches the rows that match every one. Null and empty filters drop out.</summary>
    public static GridFilter AllOf(params IEnumerable<GridFilter?> filters) => Join(Junction.And, filters);

    /// <summary>Matches the rows that match at least one. Null and empty filters drop out, so with no others it is empty too.</summary>
    public static GridFilter AnyOf(params IEnumerable<GridFilter?> filters) => Join(Junction.Or, filters);

    /// <summary>Matches exactly the other rows. An empty filter stays empty.</summary>
    public static GridFilter Not(GridFilter? filter) => Of(FilterNormalizer.Negate(InputPath.Root, filter?.tree));

    /// <summary>Matches the rows with every word in some searchable field. Without words it is empty.</summary>
    public static GridFilter Search(string? words) => Read(new { search = words }, InputPath.Root);

    /// <summary>Matches the rows whose first geometry field intersects the area.</summary>
    /// <param name="area">A NetTopologySuite geometry in WGS 84, or GeoJSON as text, a JsonElement or a JsonNode.</param>
    public static GridFilter Area(object area) => Read(new { area = FilterValues.Area(area, InputPath.Root["area"]) }, InputPath.Root);

    /// <summary>Stands for the saved filter with that id.</summary>
    public static GridFilter Saved(Guid id) => new(new SavedReference(InputPath.Root, id));

    /// <summary>A leaf that the grid's settings name, with its value.</summary>
    public static GridFilter Named(string name, object? value)
    {
        if (!UnboundFilterReader.IsLeafName(name))
        {
            throw new GridFilterException(InputPath.Root, $"{ErrorText.Quote(name ?? "")} cannot name a leaf. Use one that the grid has.");
        }

        return Read(new Dictionary<string, object?> { [name] = FilterValues.Of(value, InputPath.Root[name]) }, InputPath.Root);
    }

    /// <summary>A value that the server works out, such as <c>Variable("weeksAgo", 2)</c>.</summary>
    public static JsonElement Variable(string name, params int[] args) =>
        (args is [_, ..]
            ? InputValue.Of(new { variable = name, args }, InputPath.Root)
            : InputValue.Of(new { variable = name }, InputPath.Root)).Json;

    /// <summary>Matches the rows that match both.</summary>
    public GridFilter And(GridFilter? other) => AllOf(this, other);

    /// <summary>Matches the rows that match either. An empty side drops out.</summary>
    public GridFilter Or(GridFilter? other) => AnyOf(this, other);

    // A built condition is serialized and parsed like any other JSON, which guarantees that it reads back.
    internal static GridFilter Read(object condition, InputPath path) => GridFilterException.Guard(() =>
    {
        var text = InputValue.Of(condition, path).Json.GetRawText();
        return Of(UnboundFilterReader.Read(JsonInput.Parse(text, path, UnboundFilterReader.LoosestLimits)));
    });

    private static GridFilter Join(Junction junction, IEnumerable<GridFilter?> filters) =>
        Of(FilterNormalizer.Join(InputPath.Root, junction, filters.Select(filter => filter?.tree)));
}
