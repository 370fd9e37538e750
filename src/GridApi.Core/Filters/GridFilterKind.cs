namespace GridApi;

/// <summary>The kind of a <see cref="GridFilter"/>'s root node.</summary>
public enum GridFilterKind
{
    /// <summary>No filter.</summary>
    Empty,

    /// <summary>Two or more items that must all match.</summary>
    And,

    /// <summary>Two or more items of which one must match.</summary>
    Or,

    /// <summary>One item that must not match.</summary>
    Not,

    /// <summary>An operator on a field.</summary>
    Field,

    /// <summary><c>any</c> or <c>none</c> on a to-many relation, with at most one item.</summary>
    Relation,

    /// <summary>Words to find in the searchable fields.</summary>
    Search,

    /// <summary>An area that the grid's first geometry field must intersect.</summary>
    Area,

    /// <summary>A saved filter, by its id.</summary>
    Saved,

    /// <summary>A condition of the form <c>{"name": value}</c>, whose meaning the grid's settings or the application define.</summary>
    Named,
}
