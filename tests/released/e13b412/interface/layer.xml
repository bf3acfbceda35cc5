<node>
 <interface name="org.ks0108d.Canvas1">
  <method name="Clear">
  </method>
  <method name="SetPixel">
   <arg name="x" type="i" direction="in"/>
   <arg name="y" type="i" direction="in"/>
   <arg name="on" type="b" direction="in"/>
  </method>
  <method name="DrawLine">
   <arg name="x0" type="i" direction="in"/>
   <arg name="y0" type="i" direction="in"/>
   <arg name="x1" type="i" direction="in"/>
   <arg name="y1" type="i" direction="in"/>
   <arg name="on" type="b" direction="in"/>
  </method>
  <method name="DrawRect">
   <arg name="x" type="i" direction="in"/>
   <arg name="y" type="i" direction="in"/>
   <arg name="width" type="i" direction="in"/>
   <arg name="height" type="i" direction="in"/>
   <arg name="on" type="b" direction="in"/>
  </method>
  <method name="FillRect">
   <arg name="x" type="i" direction="in"/>
   <arg name="y" type="i" direction="in"/>
   <arg name="width" type="i" direction="in"/>
   <arg name="height" type="i" direction="in"/>
   <arg name="on" type="b" direction="in"/>
  </method>
  <method name="DrawCircle">
   <arg name="x" type="i" direction="in"/>
   <arg name="y" type="i" direction="in"/>
   <arg name="radius" type="i" direction="in"/>
   <arg name="on" type="b" direction="in"/>
  </method>
  <method name="FillCircle">
   <arg name="x" type="i" direction="in"/>
   <arg name="y" type="i" direction="in"/>
   <arg name="radius" type="i" direction="in"/>
   <arg name="on" type="b" direction="in"/>
  </method>
  <method name="DrawText">
   <arg name="x" type="i" direction="in"/>
   <arg name="y" type="i" direction="in"/>
   <arg name="text" type="s" direction="in"/>
  </method>
  <method name="DrawBitmap">
   <arg name="x" type="i" direction="in"/>
   <arg name="y" type="i" direction="in"/>
   <arg name="width" type="i" direction="in"/>
   <arg name="height" type="i" direction="in"/>
   <arg name="rows" type="ay" direction="in"/>
  </method>
  <method name="Scroll">
   <arg name="dx" type="i" direction="in"/>
   <arg name="dy" type="i" direction="in"/>
  </method>
  <method name="Print">
   <arg name="text" type="s" direction="in"/>
  </method>
  <method name="Draw">
   <arg name="commands" type="aa{sv}" direction="in"/>
  </method>
 </interface>
 <interface name="org.ks0108d.Layer1">
  <method name="Remove">
  </method>
  <method name="Bind">
  </method>
  <method name="TakeButtons">
  </method>
  <method name="ReleaseButtons">
  </method>
  <method name="Snapshot">
   <arg name="width" type="i" direction="out"/>
   <arg name="height" type="i" direction="out"/>
   <arg name="rows" type="ay" direction="out"/>
  </method>
  <property name="Name" type="s" access="read"/>
  <property name="Owner" type="i" access="read"/>
  <property name="Width" type="i" access="read"/>
  <property name="Height" type="i" access="read"/>
  <property name="TakesButtons" type="b" access="read"/>
  <property name="X" type="i" access="readwrite"/>
  <property name="Y" type="i" access="readwrite"/>
  <property name="Z" type="i" access="readwrite"/>
  <property name="Visible" type="b" access="readwrite"/>
  <property name="Transparent" type="b" access="readwrite"/>
  <property name="Screen" type="s" access="readwrite"/>
  <property name="Timeout" type="i" access="readwrite"/>
  <signal name="ButtonPressed">
   <arg name="button" type="s"/>
  </signal>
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

