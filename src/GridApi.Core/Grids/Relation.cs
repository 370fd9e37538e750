using GridApi.Core.Schema;

namespace GridApi.Core.Grids;

/// <summary>A way from a grid's rows to those of a served grid.</summary>
internal sealed class Relation
{
    public required string Name { get; init; }

    /// <summary>Other names that a request may call it by.</summary>
    public IReadOnlyList<string> Aliases { get; init; } = [];

    public required Grid Target { get; init; }

    /// <summary>The table that it starts from. A relation <see cref="Through"/> another grid has it in its halves.</summary>
    public Table? Origin { get; init; }

    /// <summary>Two rows are related when each pair is equal.</summary>
    public required IReadOnlyList<RelationPair> On { get; init; }

    public required bool IsMany { get; init; }

    /// <summary>Set where rows of a third table relate the two. <see cref="On"/> is then empty.</summary>
    public Link? Through { get; init; }

    /// <summary>Whether a path may follow it: it is to-one, or it is the way back over a unique foreign key.</summary>
    public bool LeadsToOne => !IsMany || (IsUnique && On.All(pair => pair.Own.Type.Name == pair.Other.Type.Name || pair.Own.Type.IsNumber)
        && On.All(pair => pair.Own.Collation == pair.Other.Collation));

    /// <summary>Whether a unique index proves that a row has at most one related row.</summary>
    public bool IsUnique => Target.Table.Indexes.Any(index =>
        index.IsUnique && index.Columns.All(column => On.Any(pair => pair.Other.Column == column)));
}

/// <summary>Two columns or computed fields that a relation joins on. A declared relation may use a hidden column.</summary>
internal sealed record RelationPair(Field Own, Field Other);

/// <summary>The two halves of a many-to-many relation.</summary>
internal sealed record Link(Relation ToLink, Relation FromLink)
{
    public Grid Rows => ToLink.Target;

    /// <summary>Whether the grid between them is served. If not, it exists only for this relation, and has no fields.</summary>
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
