namespace GridApi.Core.Schema;

/// <summary>A schema that is not PostgreSQL's own.</summary>
/// <param name="Name">Its name.</param>
/// <param name="IsExtension">Whether an extension made it.</param>
/// <param name="IsUsable">Whether the role has the USAGE privilege on it.</param>
/// <param name="Unreadable">Its tables and views that the role may not select from.</param>
internal sealed record DatabaseSchema(string Name, bool IsExtension, bool IsUsable, IReadOnlyList<string> Unreadable);
