using System.Linq.Expressions;

namespace GridApi.EntityFrameworkCore.Building;

/// <summary>A computed field as it was configured with the builder. Its settings are in the grid's fields, under its name.</summary>
internal sealed record ComputedDefinition(string Name, LambdaExpression Value);

/// <summary>A relation without a navigation. Its two sides are C# paths, which are equal pairwise.</summary>
internal sealed record RelationDefinition(string Name, string Grid, IReadOnlyList<string> Own, IReadOnlyList<string> Other, bool IsMany);
