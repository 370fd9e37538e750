using System.Linq.Expressions;
using System.Text.Json.Serialization.Metadata;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Metadata;

namespace GridApi.EntityFrameworkCore.Members;

/// <summary>One value of a row, which becomes one column of the grid's source.</summary>
/// <param name="Name">As the application's JSON has it, with dots between its steps.</param>
/// <param name="Path">As C# has it.</param>
/// <param name="Value">Reads it from the row.</param>
internal sealed record Member(string Name, string Path, Expression Value)
{
    /// <summary>The model's properties that lead to it from the entity. Empty for a grid of anything but entities.</summary>
    public IReadOnlyList<IPropertyBase> Steps { get; init; } = [];

    public IProperty? Property => Steps is [.., IProperty last] ? last : null;

    public JsonPropertyInfo? Json { get; init; }

    /// <summary>False for a key, a foreign key or a concurrency token that clients do not see.</summary>
    public bool IsShown { get; init; } = true;

    /// <summary>Whether the application's JSON would read it, and each part that holds it.</summary>
    public bool IsSettable { get; init; }

    /// <summary>Whether its value is in the change tracker or behind an indexer, and not in a member of the entity.</summary>
    public bool IsShadow => Property is { } property && (property.IsShadowProperty() || property.IsIndexerProperty());

    /// <summary>
    /// Whether the model requires it, and each part that holds it. A JSON document may be older than its required members.
    /// </summary>
    public bool IsRequired =>
        Property is { IsNullable: false } property && !property.DeclaringType.IsMappedToJson() && !Steps.Any(ModelParts.IsOptional);

    public static Member Hidden(Expression row, IProperty property) =>
        new(property.Name, property.Name, MemberReader.ValueOf(row, property)) { Steps = [property], IsShown = false };
}

/// <summary>A member that holds owned or complex items.</summary>
internal sealed record ItemCollection(Member Member, ITypeBase Items);
