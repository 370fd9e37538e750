using System.Collections;
using GridApi.Core.Input.Normalizing;

namespace GridApi.Core.Grids;

/// <summary>Finds items by their exact name, else in another letter case or in camel case, where only one matches.</summary>
internal sealed class NameIndex<T> : IReadOnlyList<T> where T : class
{
    private readonly List<T> items;
    private readonly Dictionary<string, T> exact;
    private readonly ILookup<string, T> folded;
    private readonly ILookup<string, T> withoutUnderscores;

    public NameIndex(IEnumerable<T> source, Func<T, string> nameOf)
    {
        items = [.. source];
        Names = [.. items.Select(nameOf)];
        exact = items.ToDictionary(nameOf, StringComparer.Ordinal);
        folded = items.ToLookup(item => Fold(nameOf(item)), StringComparer.Ordinal);
        withoutUnderscores = items.ToLookup(item => Fold(nameOf(item)).Replace("_", "", StringComparison.Ordinal), StringComparer.Ordinal);
    }

    public IReadOnlyList<string> Names { get; }

    public int Count => items.Count;

    public T this[int index] => items[index];

    public T? Find(string name) => exact.GetValueOrDefault(name) ?? (Candidates(name) is [var only] ? only : null);

    /// <summary>All that the name could mean when it is not exact.</summary>
    public IReadOnlyList<T> Candidates(string name)
    {
        var key = Fold(name);
        return [.. folded.Contains(key) ? folded[key] : withoutUnderscores[key]];
    }

    public IEnumerator<T> GetEnumerator() => items.GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    public static string Fold(string name) => Accents.Compose(name).Trim().ToLowerInvariant();
}
