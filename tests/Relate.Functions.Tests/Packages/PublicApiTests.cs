using System.Reflection;
using System.Runtime.CompilerServices;
using PublicApiGenerator;

namespace Relate.Functions.Tests.Packages;

/// <summary>A change to what users can call must show in a diff. <c>npm run api</c> rewrites the files.</summary>
public sealed class PublicApiTests
{
    private static readonly ApiGeneratorOptions Format = new()
    {
        IncludeAssemblyAttributes = false,

        // It names a generated class, whose number changes with the private members around it.
        ExcludeAttributes = [typeof(AsyncIteratorStateMachineAttribute).FullName!],
    };

    public static TheoryData<string> Libraries => [.. SourceProjects.Packed.Where(name => name != SourceProjects.Tool)];

    [Theory]
    [MemberData(nameof(Libraries))]
    public void The_public_API_is_the_one_that_is_checked_in(string library)
    {
        var file = SourceProjects.PathOf(library, "PublicApi.txt");
        var assembly = Assembly.LoadFrom(Path.Join(AppContext.BaseDirectory, $"{library}.dll"));
        var api = assembly.GeneratePublicApi(Format).ReplaceLineEndings("\n").TrimEnd() + "\n";
        if (Environment.GetEnvironmentVariable("UPDATE_PUBLIC_API") is not null)
        {
            File.WriteAllText(file, api);
        }

        Assert.True(
            File.Exists(file) && File.ReadAllText(file).ReplaceLineEndings("\n") == api,
            $"The public API of {library} has changed. Run `npm run api`, and check the diff of {file}.");
    }
}
