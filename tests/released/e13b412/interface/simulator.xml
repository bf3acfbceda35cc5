<node>
 <interface name="org.ks0108d.Simulator1">
  <method name="Glass">
   <arg name="width" type="i" direction="out"/>
   <arg name="height" type="i" direction="out"/>
   <arg name="rows" type="ay" direction="out"/>
  </method>
  <method name="BrokenRules">
   <arg name="counts" type="a{st}" direction="out"/>
  </method>
  <method name="IsHigh">
   <arg name="pin" type="s" direction="in"/>
   <arg name="high" type="b" direction="out"/>
  </method>
  <method name="Inject">
   <arg name="fault" type="s" direction="in"/>
  </method>
  <method name="MoveContacts">
   <arg name="moves" type="a(sbu)" direction="in"/>
  </method>
 </interface>
 <interface name="org.freedesktop.DBus.Properties">
  <method name="Get">
   <arg name="interface_name" type="s" direction="in"/>
   <arg name="property_name" type="s" direction="in"/>
   <arg name="value" type="v" direction="out"/>
  </method>
  <method name="GetAll">
   <arg name="interface_name" type="s" direction="in"/>
   <arg name="properties" type="a{sv}" direction="out"/>
  </method>
  <method name="Set">
   <arg name="interface_name" type="s" direction="in"/>
   <arg name="property_name" type="s" direction="in"/>
   <arg name="value" type="v" direction="in"/>
  </method>
  <signal name="PropertiesChanged">
   <arg name="interface_name" type="s"/>
   <arg name="changed_properties" type="a{sv}"/>
   <arg name="invalidated_properties" type="as"/>
  </signal>
 </interface>
 <interface name="org.freedesktop.DBus.Introspectable">
  <method name="Introspect">
   <arg name="xml" type="s" direction="out"/>
  </method>
 </interface>
 <interface name="org.freedesktop.DBus.Peer">
  <method name="Ping">
  </method>
  <method name="GetMachineId">
   <arg name="machine_uuid" type="s" direction="out"/>
  </method>
 </interface>
</node>

