using GridApi.Core.Composing;
using GridApi.Core.Dialects.Gridless;

namespace GridApi;

public sealed partial class GridFilter
{
    /// <summary>ANDs the condition, unless there already is one of that name, at any depth.</summary>
    /// <param name="name">A field, a relation or a named leaf. Letter case and underscores are ignored, as in the other edits.</param>
    /// <param name="condition">What to add.</param>
    public GridFilter AddIfAbsent(string name, GridFilter? condition) =>
        Conditions().Any(existing => FilterNames.AreAlike(existing.Name, name)) ? this : And(condition);

    /// <summary>Puts the condition in the place of each one of that name. Where there is none, nothing changes.</summary>
    public GridFilter Replace(string name, GridFilter? condition) =>
        Rewrite(existing => FilterNames.AreAlike(existing.Name, name) ? condition : existing);

    /// <summary>Takes out each condition of that name. Under OR or NOT that may match fewer rows, unlike <see cref="Without"/>.</summary>
    public GridFilter Remove(string name) => Replace(name, null);

    /// <summary>Takes out each condition of that name, then ANDs this one unless it is null or empty.</summary>
    public GridFilter SetOrRemove(string name, GridFilter? condition) => Remove(name).And(condition);

    /// <summary>Puts what the function gives in the place of each of <see cref="Conditions"/>. Null or empty takes it out.</summary>
    public GridFilter Rewrite(Func<GridFilter, GridFilter?> change) =>
        Of(FilterNormalizer.Rewrite(tree, condition => change(new(condition))?.tree));

    /// <summary>
    /// Drops every use of these fields, relations or named leaves, and still matches each row that this filter does. A use is a condition
    /// on one or on a path under it, or a comparison with one. Searches, areas and saved filters name no field, so they stay.
    /// </summary>
    /// <param name="names">Inside a relation, a field is named by its path, such as <c>orders.total</c>.</param>
    public GridFilter Without(params IEnumerable<string> names) => Of(new FieldDropper([.. names]).Drop(tree));
}
