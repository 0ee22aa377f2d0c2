using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace Relate.Testing;

internal static class TestCertificate
{
    /// <summary>Writes a self-signed certificate and its key to one PEM file, and gives the file's path.</summary>
    public static string WriteTo(string path, int bits = 2048)
    {
        using var key = RSA.Create(bits);
        var request = new CertificateRequest("CN=relate", key, HashAlgorithmName.SHA256, RSASignaturePadding.Pkcs1);
        using var certificate = request.CreateSelfSigned(DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddDays(1));
        File.WriteAllLines(path, [certificate.ExportCertificatePem(), key.ExportPkcs8PrivateKeyPem()]);
        return path;
    }
}
