namespace GridApi;

/// <summary>How a query counts the matching rows.</summary>
public enum GridCount
{
    /// <summary>Exactly, unless the planner expects that to take seconds.</summary>
    Auto,

    /// <summary>Exactly, in the same snapshot as the rows.</summary>
    Exact,

    /// <summary>By the planner's estimate.</summary>
    Estimated,

    /// <summary>Not at all.</summary>
    None,
}
