using System.Text.RegularExpressions;
using Mono.Cecil;

namespace GridApi.Tests.Architecture;

/// <summary>A use of one of a project's folders by another.</summary>
internal sealed record FolderReference(string FromFolder, string From, string ToFolder, string To)
{
    public override string ToString() => $"{FromFolder}/{From} uses {ToFolder}/{To}";
}

/// <summary>
/// Finds which of a project's folders use which. The compiled assembly shows every type that is used, even one that the source never
/// names. The <c>using</c> lines add what the compiler leaves no trace of, such as a constant. A type's folder is that of the file
/// that declares it, since public types do not have their folder's namespace.
/// </summary>
internal static partial class FolderReferences
{
    public static List<FolderReference> Of(ProjectSources project) =>
        [.. InAssembly(project).Concat(InUsings(project)).Where(each => each.FromFolder != each.ToFolder).Distinct()];

    private static IEnumerable<FolderReference> InUsings(ProjectSources project) =>
        from file in project.Files
        from line in Regex.Matches(File.ReadAllText(file), $@"^using {Regex.Escape(project.Name)}\.(\w+)", RegexOptions.Multiline)
        select new FolderReference(project.FolderOf(file), Path.GetFileName(file), line.Groups[1].Value, "*");

    private static List<FolderReference> InAssembly(ProjectSources project)
    {
        var folders = FoldersOfTypes(project);
        using var module = ModuleDefinition.ReadModule(Path.Combine(AppContext.BaseDirectory, $"{project.Name}.dll"));
        return
        [
            .. from type in module.GetTypes()
               let user = OutermostName(type)
               where folders.ContainsKey(user)
               from used in TypesUsedBy(type).SelectMany(WithArguments).Select(OutermostName)
               where folders.ContainsKey(used)
               select new FolderReference(folders[user], user.Name, folders[used], used.Name),
        ];
    }

    private static Dictionary<(string Namespace, string Name), string> FoldersOfTypes(ProjectSources project)
    {
        var folders = new Dictionary<(string, string), string>();
        foreach (var file in project.Files)
        {
            var source = File.ReadAllText(file);
            var space = NamespaceLine().Match(source).Groups[1].Value;
            foreach (Match declaration in TypeDeclaration().Matches(source))
            {
                folders[(space, declaration.Groups[1].Value)] = project.FolderOf(file);
            }
        }

        return folders;
    }

    // Lambdas and async methods are compiled into nested types, which count as the type that holds them.
    private static (string Namespace, string Name) OutermostName(TypeReference type) =>
        type.DeclaringType is { } outer ? OutermostName(outer) : (type.Namespace, type.Name.Split('`')[0]);

    private static IEnumerable<TypeReference?> TypesUsedBy(TypeDefinition type) =>
    [
        type.BaseType,
        .. type.Interfaces.Select(each => each.InterfaceType),
        .. type.CustomAttributes.Select(attribute => attribute.AttributeType),
        .. type.Fields.Select(field => field.FieldType),
        .. type.Methods.SelectMany(TypesUsedBy),
    ];

    private static IEnumerable<TypeReference?> TypesUsedBy(MethodDefinition method) =>
    [
        .. TypesIn(method),
        .. method.CustomAttributes.Select(attribute => attribute.AttributeType),
        .. method.Body?.Instructions.SelectMany(instruction => TypesIn(instruction.Operand)) ?? [],
    ];

    private static IEnumerable<TypeReference?> TypesIn(object? operand) => operand switch
    {
        TypeReference type => [type],
        FieldReference field => [field.DeclaringType, field.FieldType],
        GenericInstanceMethod call => [.. call.GenericArguments, .. TypesIn(call.ElementMethod)],
        MethodReference method => [method.DeclaringType, method.ReturnType, .. method.Parameters.Select(each => each.ParameterType)],
        _ => [],
    };

    private static IEnumerable<TypeReference> WithArguments(TypeReference? type) => type switch
    {
        null or GenericParameter => [],
        GenericInstanceType generic => [generic.ElementType, .. generic.GenericArguments.SelectMany(WithArguments)],
        TypeSpecification wrapper => WithArguments(wrapper.ElementType),
        _ => [type],
    };

    [GeneratedRegex(@"^namespace ([\w.]+);", RegexOptions.Multiline)]
    private static partial Regex NamespaceLine();

    [GeneratedRegex(@"^(?:public|internal) (?:[a-z]+ )*(?:class|record|struct|enum|interface|delegate \S+) (\w+)", RegexOptions.Multiline)]
    private static partial Regex TypeDeclaration();
}
