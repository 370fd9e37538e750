using GridApi.Core.Schema;

namespace GridApi.Core.Grids;

/// <summary>A relation from one grid's rows to those of another served grid.</summary>
internal sealed class Relation
{
    public required string Name { get; init; }

    /// <summary>Other names that a request may call it by.</summary>
    public IReadOnlyList<string> Aliases { get; init; } = [];

    public required Grid Target { get; init; }

    /// <summary>The table that it starts from. For a many-to-many relation, see the two halves in <see cref="Through"/>.</summary>
    public Table? Origin { get; init; }

    /// <summary>The join's columns. Two rows are related when each pair is equal.</summary>
    public required IReadOnlyList<RelationPair> On { get; init; }

    public required bool IsMany { get; init; }

    /// <summary>For a many-to-many relation, the way through the junction table. <see cref="On"/> is then empty.</summary>
    public JunctionLink? Through { get; init; }

    /// <summary>Whether a path may follow it: it is to-one, or it is the reverse of a unique foreign key.</summary>
    public bool LeadsToOne => !IsMany || (IsUnique && On.All(pair => pair.Own.Type.Name == pair.Other.Type.Name || pair.Own.Type.IsNumber)
        && On.All(pair => pair.Own.Collation == pair.Other.Collation));

    /// <summary>Whether a unique index proves that a row has at most one related row.</summary>
    public bool IsUnique => Target.Table.Indexes.Any(index =>
        index.IsUnique && index.Columns.All(column => On.Any(pair => pair.Other.Column == column)));
}

/// <summary>Two columns or computed fields that a relation joins on. A declared relation may use a hidden column.</summary>
internal sealed record RelationPair(Field Own, Field Other);

/// <summary>The two halves of a many-to-many relation: to the junction table, and from there to the target.</summary>
internal sealed record JunctionLink(Relation ToLink, Relation FromLink)
{
    public Grid Junction => ToLink.Target;

    /// <summary>Whether the junction table is a served grid. If not, its grid exists only for this relation, and has no fields.</summary>
    public bool IsServed { get; init; }
}

internal sealed record RelationName(string Text, Relation Relation);

/// <summary>A to-one relation, followed from a grid's own rows or from another join's. Joins with the same steps are equal.</summary>
internal sealed record Join(Join? Parent, Relation Relation)
{
    /// <summary>From the first step to this one.</summary>
    public IEnumerable<Join> Steps => [.. Parent?.Steps ?? [], this];

    /// <summary>The same steps, taken from where another join ends.</summary>
    public Join After(Join? start) => this with { Parent = Parent?.After(start) ?? start };
}
