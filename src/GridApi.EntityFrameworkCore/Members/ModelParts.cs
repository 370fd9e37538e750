using Microsoft.EntityFrameworkCore.Metadata;

namespace GridApi.EntityFrameworkCore.Members;

/// <summary>Treats complex properties and owned references alike, as the parts of an entity.</summary>
internal static class ModelParts
{
    /// <summary>The type of a part, or null if the member is none.</summary>
    public static ITypeBase? TypeOf(IPropertyBase member) => member switch
    {
        IComplexProperty { IsCollection: false } complex => complex.ComplexType,
        INavigation { IsCollection: false, IsOnDependent: false, ForeignKey.IsOwnership: true } owned => owned.TargetEntityType,
        _ => null,
    };

    public static bool IsOptional(IPropertyBase part) =>
        part is IComplexProperty { IsNullable: true } or INavigation { ForeignKey.IsRequiredDependent: false };

    /// <summary>The members that are loaded with an object: its values, its parts and its owned collections.</summary>
    public static IEnumerable<IPropertyBase> MembersOf(ITypeBase type) => type.GetMembers().Where(member => !member.IsShadowProperty()
        && !member.IsIndexerProperty()
        && member is IProperty or IComplexProperty or INavigation { IsOnDependent: false, ForeignKey.IsOwnership: true });

    public static object? Read(object owner, IPropertyBase member) =>
        member.PropertyInfo is { CanRead: true } property ? property.GetValue(owner) : member.FieldInfo?.GetValue(owner);
}
