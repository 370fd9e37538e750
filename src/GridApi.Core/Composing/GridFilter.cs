using System.Diagnostics.CodeAnalysis;
using System.Text.Json;
using System.Text.Json.Serialization;
using GridApi.Core.Composing;
using GridApi.Core.Dialects;
using GridApi.Core.Dialects.Gridless;
using GridApi.Core.Dialects.Text;
using GridApi.Core.Errors;
using GridApi.Core.Filters;
using GridApi.Core.Grids.Contracts;
using GridApi.Core.Input;

namespace GridApi;

/// <summary>
/// An immutable canonical filter. It needs no grid, so field names and values are checked only by the server that gets it.
/// Two filters are equal when they have the same JSON.
/// </summary>
[JsonConverter(typeof(GridFilterJsonConverter))]
public sealed partial class GridFilter : IEquatable<GridFilter>
{
    private readonly Filter? tree;
    private string? json;

    private GridFilter(Filter? tree) => this.tree = tree;

    /// <summary>No filter. Alone it matches every row, and it drops out of any group, also of an OR or a NOT.</summary>
    public static GridFilter Empty { get; } = new(null);

    /// <summary>What the top of this filter is.</summary>
    public GridFilterKind Kind => tree switch
    {
        null => GridFilterKind.Empty,
        GroupFilter group => group.Junction is Junction.And ? GridFilterKind.And : GridFilterKind.Or,
        NotFilter => GridFilterKind.Not,
        RelationFilter => GridFilterKind.Relation,
        SearchFilter => GridFilterKind.Search,
        SavedReference => GridFilterKind.Saved,
        UnresolvedFilter unresolved => unresolved.Kind,
        _ => GridFilterKind.Field,
    };

    /// <summary>The name of the field, the relation or the named leaf; null for the other kinds.</summary>
    public string? Name => FilterNames.Of(tree);

    /// <summary>The operator of a field or a relation, such as <c>eq</c> or <c>any</c>; null for the other kinds.</summary>
    public string? Operator => (tree as LeafFilter)?.Op.Name() ?? (tree as RelationFilter)?.OpName ?? (tree as UnresolvedFilter)?.Operator;

    /// <summary>The value as it is sent: also a search's words, an area's GeoJSON and a saved filter's id. Null without one.</summary>
    public JsonElement? Value => tree switch
    {
        SearchFilter search => JsonSerializer.SerializeToElement(string.Join(' ', search.Words)),
        SavedReference saved => JsonSerializer.SerializeToElement(saved.Id),
        _ => FilterNames.ValueOf(tree) is { IsNull: false } value ? value.Json : null,
    };

    /// <summary>A field's <c>ignoreCase</c> option, where it is set.</summary>
    public bool? IgnoresCase => (tree as LeafFilter)?.IgnoreCase ?? (tree as UnresolvedFilter)?.IgnoreCase;

    /// <summary>A field's <c>ignoreAccents</c> option, where it is set.</summary>
    public bool? IgnoresAccents => (tree as LeafFilter)?.IgnoreAccents ?? (tree as UnresolvedFilter)?.IgnoreAccents;

    /// <summary>A group's members, what a NOT negates, or the filter on a relation's rows.</summary>
    public IReadOnlyList<GridFilter> Items => tree is null ? [] : [.. FilterTree.Children(tree).Select(item => new GridFilter(item))];

    /// <summary>Its own name, and those of the fields that it compares with.</summary>
    internal IEnumerable<string> FieldNames => tree is null ? [] : FilterNames.UsedBy(tree);

    /// <summary>Whether the two have the same JSON.</summary>
    public static bool operator ==(GridFilter? left, GridFilter? right) => Equals(left, right);

    /// <summary>Whether the two differ in their JSON.</summary>
    public static bool operator !=(GridFilter? left, GridFilter? right) => !Equals(left, right);

    /// <summary>Reads canonical JSON or the text form. Null and blank text give <see cref="Empty"/>.</summary>
    /// <exception cref="GridFilterException">It is neither.</exception>
    public static GridFilter Parse(string? text) => GridFilterException.Guard(() => From(UnboundFilterReader.Parse(text ?? "")));

    /// <summary>As <see cref="Parse"/>, but false in place of an exception. ASP.NET Core binds a parameter with it.</summary>
    public static bool TryParse(string? text, [NotNullWhen(true)] out GridFilter? filter)
    {
        try
        {
            filter = Parse(text);
            return true;
        }
        catch (GridFilterException)
        {
            filter = null;
            return false;
        }
    }

    /// <summary>Everything below the groups and NOTs, in order. A relation counts as one condition.</summary>
    public IEnumerable<GridFilter> Conditions() => tree switch
    {
        null => [],
        GroupFilter or NotFilter => Items.SelectMany(item => item.Conditions()),
        _ => [this],
    };

    /// <summary>The canonical JSON, which is <c>{}</c> for <see cref="Empty"/>.</summary>
    public string ToJson() => json ??= tree is null ? "{}" : FilterNormalizer.JsonOf(tree);

    /// <summary>The text form, such as <c>country = 'IE' AND population > 1000</c>.</summary>
    public override string ToString() => TextPrinter.Print(tree);

    /// <inheritdoc/>
    public bool Equals(GridFilter? other) => ToJson() == other?.ToJson();

    /// <inheritdoc/>
    public override bool Equals(object? obj) => Equals(obj as GridFilter);

    /// <inheritdoc/>
    public override int GetHashCode() => ToJson().GetHashCode(StringComparison.Ordinal);

    /// <summary>
    /// Wraps a request's filter. Each condition keeps its input path. Groups are merged, so check the limits before this.
    /// </summary>
    internal static GridFilter From(Filter? filter) => Of(FilterNormalizer.Normalize(filter));

    /// <summary>The filter as a request for that grid would have it, with named leaves and areas resolved. Saved filters stay.</summary>
    internal Filter? Resolve(DialectContext context) => FilterNormalizer.Rewrite(tree, condition => condition is LeafFilter or SearchFilter
        ? condition
        : new CanonicalDialect().Read(
            JsonInput.Parse(FilterNormalizer.JsonOf(condition), condition.Path, UnboundFilterReader.LoosestLimits), context));

    internal void WriteTo(Utf8JsonWriter writer)
    {
        if (tree is null)
        {
            writer.WriteStartObject();
            writer.WriteEndObject();
        }
        else
        {
            CanonicalWriter.Write(tree, writer);
        }
    }

    // Every filter's depth is checked here, so that no recursion over one can overflow the stack.
    private static GridFilter Of(Filter? normal)
    {
        if (normal is null)
        {
            return Empty;
        }

        var maxDepth = UnboundFilterReader.LoosestLimits.Depth;
        if (FilterNormalizer.DepthOf(normal) > maxDepth)
        {
            throw new GridFilterException(
                InputPath.Root, $"This is nested too deeply: no server takes more than {maxDepth} nested groups. Flatten it.");
        }

        return new(normal);
    }
}
