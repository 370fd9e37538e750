namespace GridApi.Core.Grids;

/// <summary>
/// Where a path such as <c>customer.address.city</c> reads from: the joins to follow, the field at their end, and the steps into its
/// JSON.
/// </summary>
/// <param name="Join">The way to the related row; null for the grid's own.</param>
/// <param name="Source">A column, a computed field or a rollup of that row, and never another path.</param>
/// <param name="JsonSteps">The keys and array indexes inside it, with dots between them; null for the whole cell.</param>
internal sealed record FieldPath(Join? Join, Field Source, string? JsonSteps)
{
    /// <summary>The path as a request would name it.</summary>
    public string Text =>
        string.Concat(Join?.Steps.Select(step => step.Relation.Name + ".") ?? [])
        + Source.Name + (JsonSteps is null ? "" : "." + JsonSteps);

    /// <summary>
    /// Builds the path for joins, a field and steps into its JSON. If the field is itself a path, the two are concatenated.
    /// </summary>
    public static FieldPath To(Join? join, Field field, string? jsonSteps = null)
    {
        if (field.Path is not { } path)
        {
            return new(join, field, jsonSteps);
        }

        var hasBoth = path.JsonSteps is not null && jsonSteps is not null;
        var allSteps = hasBoth ? $"{path.JsonSteps}.{jsonSteps}" : path.JsonSteps ?? jsonSteps;
        return new(path.Join?.After(join) ?? join, path.Source, allSteps);
    }
}
