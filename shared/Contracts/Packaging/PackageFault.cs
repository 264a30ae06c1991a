namespace Nrho.Contracts.Packaging;

/// <summary>Why a package, or a change to a store, is refused. The names and numbers never change.</summary>
public enum PackageFault
{
    /// <summary>The file does not begin as a package does.</summary>
    NotAPackage = 1,

    /// <summary>The file, or a count in it, is past its limit.</summary>
    TooLarge = 2,

    /// <summary>The file ends before its content does.</summary>
    Truncated = 3,

    /// <summary>Bytes follow the package's one value.</summary>
    TrailingBytes = 4,

    /// <summary>The encoding breaks a rule of the format, or a value has the wrong type.</summary>
    Malformed = 5,

    /// <summary>This reader does not know the format version.</summary>
    UnsupportedVersion = 6,

    /// <summary>The bytes are not those that the digest was made from.</summary>
    DigestMismatch = 7,

    /// <summary>The file is there, but cannot be read.</summary>
    Unreadable = 8,

    /// <summary>A signature is demanded, and there is none.</summary>
    NotSigned = 20,

    /// <summary>The signature is not that of these bytes by the key that the package names.</summary>
    BadSignature = 21,

    /// <summary>The signature is good, but not by the trusted key.</summary>
    UntrustedSigner = 22,

    /// <summary>A field of the format is absent.</summary>
    MissingField = 30,

    /// <summary>A number is NaN or infinite.</summary>
    NotFinite = 31,

    /// <summary>An array's shape does not suit its data, or the flight.</summary>
    WrongDimension = 32,

    /// <summary>A value is outside its limits.</summary>
    OutOfRange = 33,

    /// <summary>A stack's block is not the product of its factors.</summary>
    StackMismatch = 34,

    /// <summary>A transition matrix does not have determinant 1.</summary>
    BadDeterminant = 40,

    /// <summary>A track is not a motion under the stated gravity.</summary>
    BadTrack = 41,

    /// <summary>The linear model disagrees with the simulation section.</summary>
    PhysicsMismatch = 42,

    /// <summary>The plan does not follow the linear model, or breaks a bound or a rule on it.</summary>
    BadPlan = 43,

    /// <summary>A file that the embedded scenario names cannot be found.</summary>
    SourceMissing = 50,

    /// <summary>Such a file is not the one that the package was built from.</summary>
    SourceChanged = 51,

    /// <summary>The embedded scenario does not build.</summary>
    RebuildFailed = 52,

    /// <summary>The embedded scenario builds a different package.</summary>
    RebuildMismatch = 53,

    /// <summary>A folder or a store has no package where one is needed.</summary>
    NoPackage = 60,

    /// <summary>The package is for another spacecraft than the store's.</summary>
    WrongSpacecraft = 61,

    /// <summary>The store has already accepted a sequence number at least as high.</summary>
    StaleSequence = 62,

    /// <summary>The store's record, or a package in it, is not as it was written.</summary>
    StoreDamaged = 63,
}
