using System.Reflection;
using Microsoft.AspNetCore.Identity;

namespace GridApi.EntityFrameworkCore.Members;

/// <summary>Recognizes credentials. Their types are rarely sent as JSON, so no attribute hides them.</summary>
internal static class Secrets
{
    private static readonly string[] Endings = ["Password", "PasswordHash", "PasswordSalt", "SecurityStamp"];
    private static readonly string[] LikelyEndings = ["Token", "Secret", "ApiKey", "PrivateKey"];

    /// <summary>Whether the member is a password or one of ASP.NET Core Identity's secrets, which are hidden by default.</summary>
    public static bool Include(Type owner, MemberInfo member, Type value) => EndsWith(member.Name, value, Endings)
        || (member.Name is nameof(IdentityUserToken<>.Value) && DerivesFrom(owner, typeof(IdentityUserToken<>)))
        || (member.Name is nameof(IdentityUserPasskey<>.Data) && DerivesFrom(owner, typeof(IdentityUserPasskey<>)))
        || (member.Name is "Xml" && owner.Name is "DataProtectionKey");

    /// <summary>Whether the member's name merely suggests a credential. Such a member is served, with a warning in the log.</summary>
    public static bool MayInclude(Member member) => EndsWith(member.Path, member.Value.Type, LikelyEndings);

    // A flag such as MustChangePassword holds no secret.
    private static bool EndsWith(string name, Type value, string[] endings) =>
        (value == typeof(string) || value == typeof(byte[])) && endings.Any(ending => name.EndsWith(ending, StringComparison.Ordinal));

    private static bool DerivesFrom(Type? type, Type generic) =>
        type is not null && ((type.IsGenericType && type.GetGenericTypeDefinition() == generic) || DerivesFrom(type.BaseType, generic));
}
