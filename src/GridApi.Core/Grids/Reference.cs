namespace GridApi.Core.Grids;

/// <summary>A foreign key that has a label: a to-one relation over visible fields, to a grid with a display field.</summary>
internal sealed record Reference(Relation Relation, Field Display)
{
    /// <summary>The one field that holds the key; null for a composite key.</summary>
    public Field? Field => Relation.On is [var only] ? only.Own : null;

    /// <summary>Its member in <c>_labels</c>: the field's name, or the relation's for a composite key.</summary>
    public string Name => Field?.Name ?? Relation.Name;

    /// <summary>The path by which a request sorts and filters on the label, such as <c>customer.name</c>.</summary>
    public string Path => $"{Relation.Name}.{Display.Name}";

    /// <summary>The references of a grid as its caller sees it. Of several on one field, the first counts.</summary>
    public static IEnumerable<Reference> AllOf(Grid grid) => grid.Relations
        .Where(relation => relation is { IsMany: false, Target.Display: not null } && relation.On.All(pair => IsVisible(pair.Own, grid)))
        .Where(relation => !StartsAtOwnKey(relation, grid))
        .Select(relation => new Reference(relation, relation.Target.Display!))
        .DistinctBy(reference => reference.Name);

    private static bool IsVisible(Field field, Grid grid) => ReferenceEquals(grid.Fields.Find(field.Name), field);

    // A declared relation may lead from a row's own key to a row that points back at it. That key is not a foreign key, so it gets no
    // label.
    private static bool StartsAtOwnKey(Relation relation, Grid grid) =>
        relation.On.Select(pair => pair.Own).SequenceEqual(grid.Key)
        && !relation.On.Select(pair => pair.Other).SequenceEqual(relation.Target.Key);
}
