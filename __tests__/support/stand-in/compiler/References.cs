using System.Reflection;

/// <summary>
/// The work that the real compiler does on its references for every build, served or not: it reads each one whole,
/// and lists every public type by name, with a look at its attributes. Roslyn reads only the types that are used.
/// </summary>
static class References
{
    /// <summary>Only the benchmark asks for this, since it changes no result and would slow every test.</summary>
    public static readonly bool AreImported = Environment.GetEnvironmentVariable("STAND_IN_IMPORTS") is not null;

    public static Dictionary<string, string?[]> Import(string[] paths)
    {
        using var context = new MetadataLoadContext(new PathAssemblyResolver(paths));
        var assemblies = paths.Select(path => context.LoadFromByteArray(File.ReadAllBytes(path))).ToList();
        Dictionary<string, string?[]> attributes = [];
        foreach (var type in assemblies.SelectMany(TypesOf).Where(type => type.IsVisible))
            attributes[type.FullName!] = [.. type.GetCustomAttributesData().Select(data => data.AttributeType.FullName)];
        return attributes;
    }

    static IEnumerable<Type> TypesOf(Assembly assembly)
    {
        try
        {
            return [.. assembly.GetTypes(), .. assembly.GetForwardedTypes()];
        }
        catch (ReflectionTypeLoadException)
        {
            // It forwards to an assembly that is not among the references.
            return assembly.GetTypes();
        }
    }
}
