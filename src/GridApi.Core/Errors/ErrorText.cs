namespace GridApi.Core.Errors;

/// <summary>The parts that error messages share.</summary>
internal static class ErrorText
{
    private const int MaxQuotedLength = 80;
    private const int MaxListed = 40;

    /// <summary>Truncates input that an error quotes, so that the error stays small.</summary>
    public static string Shorten(string text) =>
        text.Length <= MaxQuotedLength
            ? text
            : text[..(char.IsHighSurrogate(text[MaxQuotedLength - 1]) ? MaxQuotedLength - 1 : MaxQuotedLength)] + "…";

    public static string Quote(string text) => $"'{Shorten(text)}'";

    /// <summary>Says that a name is unknown, then suggests the nearest known one or lists them.</summary>
    public static string Unknown(string what, string name, IEnumerable<string> known)
    {
        var names = known.ToList();
        if (Nearest(name, names) is { } nearest)
        {
            return $"Unknown {what} {Quote(name)}. Did you mean '{nearest}'?";
        }

        var hint = names.Count == 0 ? "There are none." : $"Use one of: {List(names)}.";
        return $"Unknown {what} {Quote(name)}. {hint}";
    }

    public static string List(IReadOnlyCollection<string> names) =>
        string.Join(", ", names.Take(MaxListed)) + (names.Count > MaxListed ? ", …" : "");

    private static string? Nearest(string name, List<string> known)
    {
        if (name.Length > MaxQuotedLength)
        {
            return null;
        }

        var typed = name.ToLowerInvariant();
        return known
            .Select(candidate => (Name: candidate, Edits: EditDistance(typed, candidate.ToLowerInvariant())))
            .Where(candidate => candidate.Edits <= Math.Max(name.Length > 3 ? 2 : 1, name.Length / 3))
            .OrderBy(candidate => candidate.Edits)
            .Select(candidate => candidate.Name)
            .FirstOrDefault();
    }

    // Levenshtein distance, except that two swapped neighbours count as one edit, since that is the commonest typo.
    private static int EditDistance(string a, string b)
    {
        var cost = new int[a.Length + 1, b.Length + 1];
        for (var i = 0; i <= a.Length; i++)
        {
            for (var j = 0; j <= b.Length; j++)
            {
                if (i == 0 || j == 0)
                {
                    cost[i, j] = i + j;
                    continue;
                }

                var insertOrDelete = Math.Min(cost[i - 1, j], cost[i, j - 1]) + 1;
                var substitute = cost[i - 1, j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1);
                cost[i, j] = Math.Min(insertOrDelete, substitute);
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                {
                    cost[i, j] = Math.Min(cost[i, j], cost[i - 2, j - 2] + 1);
                }
            }
        }

        return cost[a.Length, b.Length];
    }
}
