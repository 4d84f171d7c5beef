<!-- PureHDF finds these generic methods by reflection, so a native program must hold each for every type that HdfFile reads. -->
<Directives>
  <Application>
    <Assembly Name="PureHDF">
      <Type Name="PureHDF.VOL.Native.NativeDataset">
        <Method Name="ReadCoreLevel1_Generic"><GenericArgument Name="System.Double[]" /><GenericArgument Name="System.Double" /></Method>
        <Method Name="ReadCoreLevel1_Generic"><GenericArgument Name="System.Single[]" /><GenericArgument Name="System.Single" /></Method>
        <Method Name="ReadCoreLevel1_Generic"><GenericArgument Name="System.Int64[]" /><GenericArgument Name="System.Int64" /></Method>
        <Method Name="ReadCoreLevel1_Generic"><GenericArgument Name="System.UInt64[]" /><GenericArgument Name="System.UInt64" /></Method>
        <Method Name="ReadCoreLevel1_Generic"><GenericArgument Name="System.Int32[]" /><GenericArgument Name="System.Int32" /></Method>
        <Method Name="ReadCoreLevel1_Generic"><GenericArgument Name="System.UInt32[]" /><GenericArgument Name="System.UInt32" /></Method>
        <Method Name="ReadCoreLevel1_Generic"><GenericArgument Name="System.Int16[]" /><GenericArgument Name="System.Int16" /></Method>
        <Method Name="ReadCoreLevel1_Generic"><GenericArgument Name="System.UInt16[]" /><GenericArgument Name="System.UInt16" /></Method>
        <Method Name="ReadCoreLevel1_Generic"><GenericArgument Name="System.SByte[]" /><GenericArgument Name="System.SByte" /></Method>
        <Method Name="ReadCoreLevel1_Generic"><GenericArgument Name="System.Byte[]" /><GenericArgument Name="System.Byte" /></Method>
        <Method Name="ReadCoreLevel1_Generic"><GenericArgument Name="System.String[]" /><GenericArgument Name="System.String" /></Method>
      </Type>
      <Type Name="PureHDF.VOL.Native.NativeAttribute">
        <Method Name="ReadCoreLevel1_generic"><GenericArgument Name="System.Double[]" /><GenericArgument Name="System.Double" /></Method>
        <Method Name="ReadCoreLevel1_generic"><GenericArgument Name="System.Single[]" /><GenericArgument Name="System.Single" /></Method>
        <Method Name="ReadCoreLevel1_generic"><GenericArgument Name="System.Int64[]" /><GenericArgument Name="System.Int64" /></Method>
        <Method Name="ReadCoreLevel1_generic"><GenericArgument Name="System.UInt64[]" /><GenericArgument Name="System.UInt64" /></Method>
        <Method Name="ReadCoreLevel1_generic"><GenericArgument Name="System.Int32[]" /><GenericArgument Name="System.Int32" /></Method>
        <Method Name="ReadCoreLevel1_generic"><GenericArgument Name="System.UInt32[]" /><GenericArgument Name="System.UInt32" /></Method>
        <Method Name="ReadCoreLevel1_generic"><GenericArgument Name="System.Int16[]" /><GenericArgument Name="System.Int16" /></Method>
        <Method Name="ReadCoreLevel1_generic"><GenericArgument Name="System.UInt16[]" /><GenericArgument Name="System.UInt16" /></Method>
        <Method Name="ReadCoreLevel1_generic"><GenericArgument Name="System.SByte[]" /><GenericArgument Name="System.SByte" /></Method>
        <Method Name="ReadCoreLevel1_generic"><GenericArgument Name="System.Byte[]" /><GenericArgument Name="System.Byte" /></Method>
        <Method Name="ReadCoreLevel1_generic"><GenericArgument Name="System.String[]" /><GenericArgument Name="System.String" /></Method>
      </Type>
      <Type Name="PureHDF.VOL.Native.DatatypeMessage">
        <Method Name="GetDecodeInfoForUnmanagedMemory"><GenericArgument Name="System.Double" /></Method>
        <Method Name="GetDecodeInfoForUnmanagedMemory"><GenericArgument Name="System.Single" /></Method>
        <Method Name="GetDecodeInfoForUnmanagedMemory"><GenericArgument Name="System.Int64" /></Method>
        <Method Name="GetDecodeInfoForUnmanagedMemory"><GenericArgument Name="System.UInt64" /></Method>
        <Method Name="GetDecodeInfoForUnmanagedMemory"><GenericArgument Name="System.Int32" /></Method>
        <Method Name="GetDecodeInfoForUnmanagedMemory"><GenericArgument Name="System.UInt32" /></Method>
        <Method Name="GetDecodeInfoForUnmanagedMemory"><GenericArgument Name="System.Int16" /></Method>
        <Method Name="GetDecodeInfoForUnmanagedMemory"><GenericArgument Name="System.UInt16" /></Method>
        <Method Name="GetDecodeInfoForUnmanagedMemory"><GenericArgument Name="System.SByte" /></Method>
        <Method Name="GetDecodeInfoForUnmanagedMemory"><GenericArgument Name="System.Byte" /></Method>
      </Type>
    </Assembly>
    <Assembly Name="System.Private.CoreLib">
      <Type Name="System.Runtime.CompilerServices.RuntimeHelpers">
        <Method Name="IsReferenceOrContainsReferences"><GenericArgument Name="System.Double" /></Method>
        <Method Name="IsReferenceOrContainsReferences"><GenericArgument Name="System.Single" /></Method>
        <Method Name="IsReferenceOrContainsReferences"><GenericArgument Name="System.Int64" /></Method>
        <Method Name="IsReferenceOrContainsReferences"><GenericArgument Name="System.UInt64" /></Method>
        <Method Name="IsReferenceOrContainsReferences"><GenericArgument Name="System.Int32" /></Method>
        <Method Name="IsReferenceOrContainsReferences"><GenericArgument Name="System.UInt32" /></Method>
        <Method Name="IsReferenceOrContainsReferences"><GenericArgument Name="System.Int16" /></Method>
        <Method Name="IsReferenceOrContainsReferences"><GenericArgument Name="System.UInt16" /></Method>
        <Method Name="IsReferenceOrContainsReferences"><GenericArgument Name="System.SByte" /></Method>
        <Method Name="IsReferenceOrContainsReferences"><GenericArgument Name="System.Byte" /></Method>
        <Method Name="IsReferenceOrContainsReferences"><GenericArgument Name="System.String" /></Method>
      </Type>
    </Assembly>
  </Application>
</Directives>
