namespace GridApi;

/// <summary>An aggregate over all matching rows. Its result is named after both parts, such as <c>total_sum</c>.</summary>
/// <param name="Field">A field or a path.</param>
/// <param name="Function">A built-in aggregate, such as <c>sum</c>, or one of the application's.</param>
public sealed record GridTotal(string Field, string Function);
