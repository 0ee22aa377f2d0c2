using System.Buffers;
using System.Security.Cryptography;

[assembly: Relate.Register(typeof(Relate.Model.BlobType))]

namespace Relate.Model;

/// <summary>The SHA-256 of an uploaded file. A record that holds it keeps the file, and shares it with its readers.</summary>
internal sealed class BlobType : TextType
{
    private static readonly SearchValues<char> HexDigits = SearchValues.Create("0123456789abcdef");

    public static new BlobType Instance { get; } = new();

    public override string Name => "blob";

    public override string Expected => "the hash of an uploaded blob: 64 hexadecimal digits in lower case";

    public override Value Example => new string('0', SHA256.HashSizeInBytes * 2);

    public override bool NamesSomething => true;

    public static bool IsHash(string text) =>
        text.Length == SHA256.HashSizeInBytes * 2 && !text.AsSpan().ContainsAnyExcept(HexDigits);

    public override bool Allows(Value value) => IsHash(value.Text);
}
